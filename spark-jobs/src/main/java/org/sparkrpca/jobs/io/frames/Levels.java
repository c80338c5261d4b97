package org.sparkrpca.jobs.io.frames;

import java.io.Serializable;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * How values become the levels of a picture.
 *
 * @param black the value shown as level 0
 * @param white the value shown as the highest level
 * @param bits 8 or 16 a sample
 */
public record Levels(double black, double white, int bits) implements Serializable {
  public static final Levels EIGHT_BITS = new Levels(0, 255, 8);
  public static final Levels SIXTEEN_BITS = new Levels(0, 65535, 16);

  /** For values of no stated range: [0, 1] or [0, 255] if they fill it well, or else their own. */
  public static Levels toFit(Matrix matrix) {
    double[] range = new Pass().fold(new Extremes(), matrix).get();
    double least = range[0];
    double most = range[1];
    if (least >= 0 && most <= 255 && most > 255 / 4.0) {
      return EIGHT_BITS;
    } else if (least >= 0 && most <= 1 && most > 1 / 4.0) {
      return new Levels(0, 1, 8);
    }
    return least < most ? new Levels(least, most, 16) : EIGHT_BITS;
  }

  Levels withBits(int count) {
    return new Levels(black, white, count);
  }

  /** Levels for each unit of value. */
  double gain() {
    return ((1 << bits) - 1) / (white - black);
  }

  /** The least and the greatest finite entry. */
  private record Extremes() implements Fold.OfEntries<double[]> {
    @Override
    public double[] start() {
      return new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    }

    @Override
    public void add(double[] range, double[][] inputs, int count) {
      for (int i = 0; i < count; i++) {
        double entry = inputs[0][i];
        if (Double.isFinite(entry)) {
          range[0] = Math.min(range[0], entry);
          range[1] = Math.max(range[1], entry);
        }
      }
    }

    @Override
    public double[] merge(double[] earlier, double[] later) {
      return new double[] {Math.min(earlier[0], later[0]), Math.max(earlier[1], later[1])};
    }

    @Override
    public long bytes() {
      return 16;
    }
  }
}
