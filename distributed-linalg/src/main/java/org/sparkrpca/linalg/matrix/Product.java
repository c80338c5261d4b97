package org.sparkrpca.linalg.matrix;

import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.dense.Dense;

/** Rows times a small matrix. */
record Product(Dense right) implements RowKernel {
  @Override
  public void apply(Tile tile, double[] out) {
    Blas.multiply(tile.rows(), right.columns(), right.rows(), tile.input(0), right.values(), out);
  }

  @Override
  public long bytes() {
    return 8L * right.values().length;
  }
}
