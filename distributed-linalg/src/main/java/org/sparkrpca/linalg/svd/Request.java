package org.sparkrpca.linalg.svd;

/**
 * Which singular values are wanted, and how well.
 *
 * @param accuracy the error allowed in the thresholded matrix, relative to σ₁
 * @param scale σ₁ of the original matrix when this one has been deflated, and 0 otherwise
 */
record Request(double threshold, int maxRank, double accuracy, double scale) {
  static final double EPSILON = Math.ulp(1.0);

  /** The part of the spectrum, relative to its top, that MᵀM gives to full accuracy. */
  private static final double WELL_RESOLVED = 1e-3;

  /** Below this part of the top, the rounding errors of MᵀM rival the values themselves. */
  private static final double UNRESOLVED = 2e-7;

  /** The error allowed, given the largest singular value of the matrix at hand. */
  double tolerance(double top) {
    return accuracy * Math.max(top, scale);
  }

  /**
   * How far down to look in this matrix. Every method works with MᵀM, which blurs a singular value
   * σ by ε·σ₁²/σ. If that is too much at the threshold, the search ends higher up, and the rest is
   * sought after deflation.
   */
  double cutoff(double top) {
    return resolvedBeside(top) ? floor(top) : Math.max(floor(top), WELL_RESOLVED * top);
  }

  /** Whether the Gram matrix of a matrix with this σ₁ is good down to the threshold. */
  boolean resolvedBeside(double top) {
    double wanted = floor(top);
    return wanted >= UNRESOLVED * top && 4 * EPSILON * top * top <= wanted * tolerance(top);
  }

  /** What is left to ask of the matrix that has been deflated by these pairs. */
  Request below(Spectrum found) {
    return new Request(
        threshold, maxRank - found.size(), accuracy, Math.max(found.values()[0], scale));
  }

  /**
   * The Frobenius error that MᵀM may have. An error E moves the thresholded matrix by at most about
   * ‖E‖/2σ, where σ is the least singular value that matters.
   */
  double gramTolerance(double[] values) {
    double atCap = maxRank <= values.length ? values[maxRank - 1] : 0;
    return 2 * Math.max(floor(values[0]), atCap) * tolerance(values[0]);
  }

  /** The threshold, or the level at which singular values are mere rounding if that is higher. */
  double floor(double top) {
    return Math.max(threshold, 64 * EPSILON * Math.max(top, scale));
  }

  /** How many of these descending values are wanted. */
  int wanted(double[] values) {
    return countAbove(values, cutoff(values[0]));
  }

  int countAbove(double[] values, double cutoff) {
    int count = 0;
    while (count < Math.min(values.length, maxRank) && values[count] > cutoff) {
      count++;
    }
    return count;
  }

  /** The block of vectors that finds so many values: a few spare ones show where they end. */
  static int width(int wanted, int columns) {
    return Math.min(columns, wanted + Math.max(3, wanted / 8));
  }
}
