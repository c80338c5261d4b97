package org.sparkrpca.linalg.svd;

import java.util.function.Supplier;
import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Tile;

/** MᵀM, in one pass. Only a triangle travels, packed row after row. */
record GramMatrix(int n) implements Fold.OfRows<double[]> {
  /** The eigenproblem takes six arrays of n² doubles: 3.2 GB at this size. */
  static final int MOST_COLUMNS = 8192;

  /** Adds the question to a pass. */
  static Supplier<Dense> of(Pass pass, Matrix matrix) {
    int n = matrix.columns();
    if (n > MOST_COLUMNS) {
      throw new IllegalArgumentException(
          "The gram method takes at most %d columns, not %d: use lanczos or auto"
              .formatted(MOST_COLUMNS, n));
    }
    Supplier<double[]> packed = pass.fold(new GramMatrix(n), matrix);
    return () -> unpack(packed.get(), n);
  }

  /** The symmetric n×n matrix with this lower triangle. */
  static Dense unpack(double[] packed, int n) {
    Dense gram = Dense.zeros(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        gram.values()[i * n + j] = packed[triangle(i) + j];
        gram.values()[j * n + i] = packed[triangle(i) + j];
      }
    }
    return gram;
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

  static int triangle(int rows) {
    return rows * (rows + 1) / 2;
  }
}
