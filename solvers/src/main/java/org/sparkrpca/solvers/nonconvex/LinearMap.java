package org.sparkrpca.solvers.nonconvex;

import org.sparkrpca.linalg.matrix.Matrix;

/**
 * The model's B or C: an injective linear map between matrices of the shape of D. The methods run
 * on the driver and return formulas, so the map itself need not be serializable.
 *
 * <p>A map that works on each frame is written as {@code Matrix.rowwise(n, kernel,
 * x.transpose()).transpose()} and says that it is {@link #byFrame}. The solver then stores its
 * matrices frame by frame, and neither transpose moves any data.
 */
public interface LinearMap {
  /** The map that changes nothing. */
  static LinearMap identity() {
    return Identity.INSTANCE;
  }

  /**
   * Makes each frame from its coefficients in the orthonormal two-dimensional cosine basis; the
   * adjoint is the DCT-II. Channel c at (x, y) is row (y·width + x)·channels + c.
   */
  static LinearMap dct(int height, int width, int channels) {
    return new FrameDct(new Frames(height, width, channels));
  }

  Matrix apply(Matrix x);

  /** The map M* with ⟨M(x), y⟩ = ⟨x, M*(y)⟩. */
  Matrix adjoint(Matrix y);

  /** The largest eigenvalue of M*M, or a bound above it. It sets the length of gradient steps. */
  double largestEigenvalue();

  /** Whether M*M is the identity, so that ADMM's subproblem has a closed form. */
  default boolean orthogonal() {
    return false;
  }

  /** Whether it needs whole columns, and works on each by itself. */
  default boolean byFrame() {
    return false;
  }
}
