package org.sparkrpca.solvers.nonconvex;

import org.jspecify.annotations.Nullable;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.solvers.loop.Observations;

/** The model's A, in the solver's orientation: what lies between the scene and the data. */
sealed interface Sensor {
  /** A for this data. With a blur, the data must have a frame in each row. */
  static Sensor of(Observations data, @Nullable GaussianBlur blur) {
    return blur == null ? new Sharp(data) : new Blurred(data, blur);
  }

  Matrix apply(Matrix x);

  Matrix adjoint(Matrix y);

  /** A*A(X). */
  default Matrix normal(Matrix x) {
    return adjoint(apply(x));
  }

  /** The Z with A*A(Z) + β·Z = R. */
  Matrix solve(Matrix r, double beta);

  /** λmin of A*A. */
  double smallestEigenvalue();

  /** λmax of A*A, or a bound above it where blurred frames have missing entries. */
  default double largestEigenvalue() {
    return 1;
  }

  /** A = π, which is the identity if nothing is missing. */
  record Sharp(Observations data) implements Sensor {
    @Override
    public Matrix apply(Matrix x) {
      return data.project(x);
    }

    @Override
    public Matrix adjoint(Matrix y) {
      return data.project(y);
    }

    @Override
    public Matrix normal(Matrix x) {
      return data.project(x);
    }

    @Override
    public Matrix solve(Matrix r, double beta) {
      return data.complete()
          ? r.times(1 / (1 + beta))
          : Matrix.entrywise(r, data.observed(), (rij, seen) -> rij / (seen + beta));
    }

    @Override
    public double smallestEigenvalue() {
      return data.complete() ? 1 : 0;
    }
  }

  /** A = π∘H. */
  record Blurred(Observations data, GaussianBlur blur) implements Sensor {
    @Override
    public Matrix apply(Matrix x) {
      return data.project(blur.filter(x, h -> h));
    }

    @Override
    public Matrix adjoint(Matrix y) {
      return blur.filter(data.project(y), h -> h);
    }

    @Override
    public Matrix normal(Matrix x) {
      return data.complete() ? blur.filter(x, h -> h * h) : adjoint(apply(x));
    }

    @Override
    public Matrix solve(Matrix r, double beta) {
      if (!data.complete()) {
        throw new IllegalArgumentException(
            "nonconvex-admm has no exact step for blurred frames with missing entries: use palm");
      }
      return blur.filter(r, h -> 1 / (h * h + beta));
    }

    @Override
    public double smallestEigenvalue() {
      return data.complete() ? blur.smallestEigenvalue() : 0;
    }
  }
}
