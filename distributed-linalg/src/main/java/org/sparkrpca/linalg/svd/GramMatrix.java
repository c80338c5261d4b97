package org.sparkrpca.linalg.svd;

import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.dense.SymmetricEigen;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Tile;

/** The whole spectrum from MᵀM, in one pass. Only a triangle travels, packed row after row. */
record GramMatrix(int n) implements Fold.OfRows<double[]> {
  /** The eigenproblem takes six arrays of n² doubles: 3.2 GB at this size. */
  static final int MOST_COLUMNS = 8192;

  static Spectrum spectrum(Matrix matrix) {
    int n = matrix.columns();
    if (n > MOST_COLUMNS) {
      throw new IllegalArgumentException(
          "The gram method takes at most %d columns, not %d: use lanczos or auto"
              .formatted(MOST_COLUMNS, n));
    }
    double[] packed = new Pass().fold(new GramMatrix(n), matrix).get();
    Dense gram = Dense.zeros(n, n);
    for (int i = 0; i < n; i++) {
      System.arraycopy(packed, triangle(i), gram.values(), i * n, i + 1);
    }
    return Spectrum.ofGram(SymmetricEigen.of(gram));
  }

  @Override
  public double[] start() {
    return new double[n * n];
  }

  @Override
  public void add(double[] gram, Tile tile) {
    Blas.addGram(n, tile.rows(), tile.input(0), gram);
  }

  @Override
  public double[] finish(double[] gram) {
    double[] packed = new double[triangle(n)];
    for (int i = 0; i < n; i++) {
      System.arraycopy(gram, i * n, packed, triangle(i), i + 1);
    }
    return packed;
  }

  @Override
  public double[] merge(double[] earlier, double[] later) {
    return Fold.sum(earlier, later);
  }

  @Override
  public long bytes() {
    return 8L * triangle(n);
  }

  private static int triangle(int rows) {
    return rows * (rows + 1) / 2;
  }
}
