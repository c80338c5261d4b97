package org.sparkrpca.jobs.report;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Tile;

/**
 * Series reduced to as many spans as a chart has pixels, from tiles of scores, values and expected
 * values. A span keeps its extremes and its worst anomaly, so no spike is averaged away.
 *
 * @param chosen the columns that are series; if none, all columns one after the other are one
 */
record Outlines(long rows, int columns, int[] chosen, double cutoff)
    implements Fold.OfRows<Outlines.Span[][]> {
  private static final int MOST_SPANS = 1000;

  /** Neighbouring points of a series. NaN stands for nothing seen. */
  static final class Span implements Serializable {
    double low = Double.NaN;
    double high = Double.NaN;
    double expectedLow = Double.NaN;
    double expectedHigh = Double.NaN;
    double anomaly = Double.NaN;
    private double score;

    private void take(double value, double expected) {
      low = Double.isNaN(low) || value < low ? value : low;
      high = Double.isNaN(high) || value > high ? value : high;
      expectedLow = Double.isNaN(expectedLow) || expected < expectedLow ? expected : expectedLow;
      expectedHigh =
          Double.isNaN(expectedHigh) || expected > expectedHigh ? expected : expectedHigh;
    }

    private void mark(double value, double itsScore) {
      if (itsScore > score) {
        anomaly = value;
        score = itsScore;
      }
    }

    private void take(Span other) {
      take(other.low, other.expectedLow);
      take(other.high, other.expectedHigh);
      mark(other.anomaly, other.score);
    }
  }

  /** The number of each span's first point, counted from 1. */
  double[] starts() {
    double[] starts = new double[spans()];
    Arrays.setAll(starts, i -> 1.0 + i * pointsPerSpan());
    return starts;
  }

  static double[] each(Span[] spans, ToDoubleFunction<Span> field) {
    return Arrays.stream(spans).mapToDouble(field).toArray();
  }

  @Override
  public Span[][] start() {
    Span[][] series = new Span[Math.max(1, chosen.length)][spans()];
    for (Span[] spans : series) {
      Arrays.setAll(spans, i -> new Span());
    }
    return series;
  }

  @Override
  public void add(Span[][] series, Tile tile) {
    boolean folded = chosen.length == 0;
    long points = pointsPerSpan();
    for (int row = 0; row < tile.rows(); row++) {
      for (int j = 0; j < (folded ? columns : chosen.length); j++) {
        long point = tile.firstRow() + row + (folded ? j * rows : 0);
        int entry = row * columns + (folded ? j : chosen[j]);
        Span span = series[folded ? 0 : j][(int) (point / points)];
        span.take(tile.input(1)[entry], tile.input(2)[entry]);
        if (tile.input(0)[entry] > cutoff) {
          span.mark(tile.input(1)[entry], tile.input(0)[entry]);
        }
      }
    }
  }

  @Override
  public Span[][] merge(Span[][] earlier, Span[][] later) {
    Span[][] merged = start();
    for (int j = 0; j < merged.length; j++) {
      for (int i = 0; i < merged[j].length; i++) {
        merged[j][i].take(earlier[j][i]);
        merged[j][i].take(later[j][i]);
      }
    }
    return merged;
  }

  @Override
  public long bytes() {
    return 64L * spans() * Math.max(1, chosen.length);
  }

  private long length() {
    return chosen.length == 0 ? rows * columns : rows;
  }

  private long pointsPerSpan() {
    return (length() - 1) / MOST_SPANS + 1;
  }

  private int spans() {
    return (int) ((length() - 1) / pointsPerSpan() + 1);
  }
}
