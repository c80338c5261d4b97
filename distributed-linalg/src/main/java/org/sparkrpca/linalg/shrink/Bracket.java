package org.sparkrpca.linalg.shrink;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * A range [low, high) of magnitudes that holds a sought point and few entries of a matrix.
 *
 * @param inside how many entries have a magnitude in the range
 * @param above how many have a larger one
 */
record Bracket(double low, double high, long inside, long above) {
  /** The most values that a bracket sends to the driver. */
  static final int CROWDED = 1 << 18;

  /** A sample takes every so many entries: a prime, so as not to fall in step with the columns. */
  static final int STRIDE = 17;

  /** Says whether the sought point lies below {@code edge}. Once true, it stays true. */
  interface Test {
    boolean isPast(double edge, double squaresBelow, long countFromEdge);
  }

  /**
   * Narrows by a factor of 4096 in each pass, which is mostly enough in one.
   *
   * @param low a magnitude known not to be past the point
   * @param guess a magnitude that probably is
   * @param crowded narrowing ends at this many entries, or when they are all equal
   */
  static Bracket find(Matrix matrix, double low, double guess, Test test, int crowded) {
    Bracket bracket = narrow(matrix, low, guess, Double.POSITIVE_INFINITY, test);
    while (bracket.inside > crowded && !bracket.isPoint()) {
      bracket = narrow(matrix, bracket.low, bracket.high, bracket.high, test);
    }
    return bracket;
  }

  /**
   * From a sample, at a tenth of the cost: the counts are estimates, and the point may lie outside.
   *
   * @param early a test that comes true a little before the point
   * @param late one that comes true a little after it
   */
  static Bracket estimate(Matrix matrix, double low, double guess, Test early, Test late) {
    Histogram histogram = Histogram.covering(low, guess, STRIDE);
    double[] sample = new Pass().fold(histogram, matrix).get();
    long entries = matrix.layout().entries();
    long sampled =
        IntStream.range(0, histogram.bins() + 2).mapToLong(b -> Histogram.count(sample, b)).sum();
    double[] table = Arrays.stream(sample).map(sum -> sum * entries / sampled).toArray();
    Bracket first = locate(histogram, table, entries, Double.POSITIVE_INFINITY, early);
    Bracket last = locate(histogram, table, entries, Double.POSITIVE_INFINITY, late);
    return new Bracket(first.low, last.high, first.inside + first.above - last.above, last.above);
  }

  /** Whether the range holds one double only. */
  boolean isPoint() {
    return Math.nextUp(low) >= high;
  }

  private static Bracket narrow(Matrix matrix, double low, double guess, double high, Test test) {
    Histogram histogram = Histogram.covering(low, guess, 1);
    double[] table = new Pass().fold(histogram, matrix).get();
    return locate(histogram, table, matrix.layout().entries(), high, test);
  }

  private static Bracket locate(
      Histogram histogram, double[] table, long entries, double high, Test test) {
    double squares = Histogram.squares(table, 0);
    long remaining = entries - Histogram.count(table, 0);
    for (int bin = 1; bin <= histogram.bins(); bin++) {
      long count = Histogram.count(table, bin);
      double end = histogram.end(bin);
      squares += Histogram.squares(table, bin);
      remaining -= count;
      if (end >= high || test.isPast(end, squares, remaining)) {
        return new Bracket(histogram.end(bin - 1), end, count, remaining);
      }
    }
    return new Bracket(histogram.end(histogram.bins()), high, remaining, 0);
  }
}
