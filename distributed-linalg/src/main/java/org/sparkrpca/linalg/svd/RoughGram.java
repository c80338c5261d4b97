package org.sparkrpca.linalg.svd;

import java.util.Arrays;
import java.util.function.Supplier;
import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.dense.Floats;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Tile;

/**
 * MᵀM at half the cost, from {@link Peeled} tiles. With y = Mᵀ·a,
 *
 * <pre>MᵀM = BᵀB + y·vᵀ + v·yᵀ − (vᵀy)·v·vᵀ.</pre>
 *
 * <p>Only BᵀB is formed in 32 bits, and only a tile at a time.
 *
 * @param gram on and below the diagonal
 * @param error an estimate of ‖gram − MᵀM‖_F; not finite if B left the range of floats
 */
record RoughGram(Dense gram, double error) {
  /** Adds the question to a pass. */
  static Supplier<RoughGram> of(Pass pass, Matrix matrix, double[] v) {
    int length = v.length + GramMatrix.triangle(v.length);
    Supplier<double[]> sums = pass.sums(length, (into, tile) -> add(into, tile, v), matrix);
    return () -> assemble(sums.get(), v, matrix.rows());
  }

  private static RoughGram assemble(double[] sums, double[] v, long rows) {
    int n = v.length;
    Dense gram = GramMatrix.unpack(Arrays.copyOfRange(sums, n, sums.length), n);
    double error = errorOf(gram, rows);

    double[] y = Arrays.copyOf(sums, n);
    double vy = new Dense(1, n, v).times(new Dense(n, 1, y)).get(0, 0);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        gram.values()[i * n + j] += y[i] * v[j] + v[i] * y[j] - vy * v[i] * v[j];
      }
    }
    return new RoughGram(gram, error);
  }

  /** Adds to y, and to the packed triangle of BᵀB behind it. */
  private static void add(double[] sums, Tile tile, double[] v) {
    int n = v.length;
    Peeled peeled = Peeled.of(tile.input(0), tile.rows(), v);
    float[] product = Peeled.scratch(1, n * n);
    Blas.gram(n, tile.rows(), peeled.b(), product);
    for (int i = 0; i < n; i++) {
      int start = n + GramMatrix.triangle(i);
      for (int j = 0; j <= i; j++) {
        sums[start + j] += product[i * n + j];
      }
    }
    for (int i = 0; i < tile.rows(); i++) {
      addRow(peeled.a()[i], tile.input(0), i * n, n, sums);
    }
  }

  private static void addRow(double factor, double[] tile, int start, int n, double[] y) {
    for (int j = 0; j < n; j++) {
      y[j] += factor * tile[start + j];
    }
  }

  /**
   * In a sum of K products, rounding adds about ε·√(K/3) of the sum if they have one sign, and ε/2
   * of the sum of their sizes if not. The errors of different tiles are independent.
   */
  private static double errorOf(Dense gram, long rows) {
    int n = gram.rows();
    double trace = 0;
    double squares = 0;
    for (int i = 0; i < n; i++) {
      trace += gram.get(i, i);
      for (int j = 0; j <= i; j++) {
        squares += 2 * gram.get(i, j) * gram.get(i, j);
      }
    }
    double terms = (double) Math.min(rows, Tile.height(n));
    double coherent = Floats.EPSILON * (Math.sqrt(squares * terms / 3) + trace / 2);
    return coherent * Math.sqrt(terms / rows) + (double) rows * n * Float.MIN_NORMAL;
  }
}
