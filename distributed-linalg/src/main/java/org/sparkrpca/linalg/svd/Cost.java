package org.sparkrpca.linalg.svd;

import org.sparkrpca.linalg.matrix.Matrix;

/**
 * Rough costs, in flops at the speed of {@code dgemm}. They depend on shapes alone, never on a
 * clock or on the cluster, so the same input takes the same path to the same bits everywhere.
 */
final class Cost {
  /** Reading the stored matrices and forming one entry of M. */
  private static final double PER_ENTRY = 120;

  /** Scheduling a job. */
  private static final double PER_PASS = 3e8;

  /** How much slower a flop is on the driver's one thread, in LAPACK. */
  private static final double ON_DRIVER = 4;

  private Cost() {}

  /** In 64 bits, or as a {@link RoughGram}. */
  static double ofGram(Matrix matrix, boolean rough) {
    double n = matrix.columns();
    return n > GramMatrix.MOST_COLUMNS
        ? Double.POSITIVE_INFINITY
        : sweep(matrix, rough ? n / 2 : n) + ON_DRIVER * 4 * n * n * n;
  }

  /** One step of an iterative method with a block of the given width. */
  static double ofPass(Matrix matrix, double width) {
    return sweep(matrix, 4 * width) + ON_DRIVER * 60 * matrix.columns() * width * width;
  }

  private static double sweep(Matrix matrix, double flopsPerEntry) {
    return PER_PASS + (double) matrix.layout().entries() * (PER_ENTRY + flopsPerEntry);
  }
}
