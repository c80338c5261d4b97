package org.sparkrpca.linalg.shrink;

import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * A range [low, high) of magnitudes that holds a sought point and few entries of a matrix.
 *
 * @param squaresBelow the sum of squares of the entries below the range
 * @param inside how many entries have a magnitude in the range
 * @param above how many have a larger one
 */
record Bracket(double low, double high, double squaresBelow, long inside, long above) {
  /** The most values that a bracket sends to the driver. */
  static final int CROWDED = 1 << 18;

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

  /** Whether the range holds one double only. */
  boolean isPoint() {
    return Math.nextUp(low) >= high;
  }

  private static Bracket narrow(Matrix matrix, double low, double guess, double high, Test test) {
    Histogram histogram = Histogram.covering(low, guess);
    double[] table = new Pass().fold(histogram, matrix).get();
    double squares = Histogram.squares(table, 0);
    long remaining = matrix.layout().entries() - Histogram.count(table, 0);
    for (int bin = 1; bin <= histogram.bins(); bin++) {
      long count = Histogram.count(table, bin);
      double end = histogram.end(bin);
      double below = squares;
      squares += Histogram.squares(table, bin);
      remaining -= count;
      if (end >= high || test.isPast(end, squares, remaining)) {
        return new Bracket(histogram.end(bin - 1), end, below, count, remaining);
      }
    }
    return new Bracket(histogram.end(histogram.bins()), high, squares, remaining, 0);
  }
}
