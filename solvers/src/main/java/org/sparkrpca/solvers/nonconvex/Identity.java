package org.sparkrpca.solvers.nonconvex;

import org.sparkrpca.linalg.matrix.Matrix;

/** X ↦ X. */
enum Identity implements LinearMap {
  INSTANCE;

  @Override
  public Matrix apply(Matrix x) {
    return x;
  }

  @Override
  public Matrix adjoint(Matrix y) {
    return y;
  }

  @Override
  public double largestEigenvalue() {
    return 1;
  }

  @Override
  public boolean orthogonal() {
    return true;
  }
}
