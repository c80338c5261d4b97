package org.sparkrpca.linalg.shrink;

import org.sparkrpca.linalg.matrix.Matrix;

/** Exact quantiles of the magnitudes of a matrix's entries, mostly in two or three passes. */
public final class OrderStatistic {
  private OrderStatistic() {}

  /**
   * The k-th largest magnitude, counted from 1. Zeros at the missing entries do not affect it.
   *
   * @param guess a positive magnitude; within a factor of 16 of the answer, it saves a pass
   */
  public static double largest(Matrix matrix, long k, double guess) {
    long entries = matrix.layout().entries();
    if (k < 1 || k > entries) {
      throw new IllegalArgumentException("k must be in [1, " + entries + "], not " + k);
    }
    Bracket.Test test = (edge, squares, count) -> count < k;
    Bracket bracket = Bracket.find(matrix, guess / 16, guess * 16, test, Bracket.CROWDED);
    if (bracket.inside() + bracket.above() < k) {
      bracket = Bracket.find(matrix, 0, guess / 16, test, Bracket.CROWDED);
    }
    if (bracket.isPoint()) {
      return bracket.low();
    }
    double[] sorted = SortedMagnitudes.in(bracket, matrix).values;
    return sorted[(int) (sorted.length - (k - bracket.above()))];
  }
}
