package org.sparkrpca.linalg.dense;

import org.netlib.util.intW;

/** A = V·diag(values)·Vᵀ, largest eigenvalue first, the eigenvectors in the columns of V. */
public record SymmetricEigen(double[] values, Dense vectors) {
  /** Decomposes a symmetric matrix, of which it reads the diagonal and what lies below. */
  public static SymmetricEigen of(Dense symmetric) {
    int n = symmetric.rows();
    double[] ascending = new double[n];
    double[] byColumn = symmetric.values().clone();
    double[] work = new double[Math.toIntExact(1 + 70L * n + 2L * n * n)];
    int[] pivots = new int[3 + 5 * n];
    intW info = new intW(0);
    Blas.lapack()
        .dsyevd(
            "V", "U", n, byColumn, n, ascending, work, work.length, pivots, pivots.length, info);
    if (info.val != 0) {
      throw new ArithmeticException("LAPACK's dsyevd failed with code " + info.val);
    }
    double[] values = new double[n];
    Dense byRow = Dense.zeros(n, n);
    for (int j = 0; j < n; j++) {
      values[j] = ascending[n - 1 - j];
      System.arraycopy(byColumn, (n - 1 - j) * n, byRow.values(), j * n, n);
    }
    return new SymmetricEigen(values, byRow.transpose());
  }
}
