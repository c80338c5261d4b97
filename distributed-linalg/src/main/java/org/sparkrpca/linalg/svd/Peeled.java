package org.sparkrpca.linalg.svd;

import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.matrix.Matrix;

/**
 * A tile as M = a·vᵀ + B, with a = M·v in 64 bits and B in 32, where BLAS is twice as fast.
 * Rounding errors are relative to B. In a video, with v the leading singular vector, that is some
 * forty times smaller than M.
 *
 * @param b row after row; the thread's next tile reuses the array
 */
record Peeled(double[] a, float[] b) {
  private static final int FEWEST_COLUMNS = 128;
  private static final long FEWEST_ENTRIES = 1 << 20;
  private static final ThreadLocal<float[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new float[3][0]);

  /** Whether the products with such a matrix take longer than converting its entries. */
  static boolean pays(Matrix matrix) {
    return matrix.columns() >= FEWEST_COLUMNS && matrix.layout().entries() >= FEWEST_ENTRIES;
  }

  /** Peels a unit vector v, or a zero one, off the rows of a tile. */
  static Peeled of(double[] tile, int rows, double[] v) {
    int n = v.length;
    double[] a = new double[rows];
    float[] b = scratch(0, rows * n);
    Blas.timesTranspose(1, rows, n, v, tile, a);
    for (int i = 0; i < rows; i++) {
      peel(tile, i * n, a[i], v, b);
    }
    return new Peeled(a, b);
  }

  /** This thread's array number 1 or 2, for a product of B, with at least the given length. */
  static float[] scratch(int number, int length) {
    float[][] arrays = SCRATCH.get();
    if (arrays[number].length < length) {
      arrays[number] = new float[length];
    }
    return arrays[number];
  }

  private static void peel(double[] tile, int start, double a, double[] v, float[] b) {
    for (int j = 0; j < v.length; j++) {
      b[start + j] = (float) (tile[start + j] - a * v[j]);
    }
  }
}
