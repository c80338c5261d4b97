package org.sparkrpca.solvers.convex;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.RealMatrix;
import org.sparkrpca.testing.Reference;

/** A case as dense matrices, with the papers' subproblems solved as they are printed. */
final class Naive {
  record Pair(RealMatrix x, RealMatrix s) {}

  final RealMatrix d;
  final RealMatrix zero;
  final RealMatrix omega;
  final double xi;
  final double delta;

  Naive(Case problem) {
    RealMatrix data = Reference.matrix(problem.data());
    d = map(data, x -> Double.isNaN(x) ? 0 : x);
    omega = map(data, x -> Double.isNaN(x) ? 0 : 1);
    zero = d.scalarMultiply(0);
    xi = problem.xi();
    delta = problem.delta();
  }

  RealMatrix project(RealMatrix a) {
    return zip(omega, a, (o, x) -> o * x);
  }

  /** The observed entries of one matrix and the others of another. */
  RealMatrix splice(RealMatrix observed, RealMatrix others) {
    return project(observed).add(others.subtract(project(others)));
  }

  /** Lemma 2.1 of the ADMIP paper, with θ found by bisection on (2.6). */
  Pair nonSmoothStep(RealMatrix q, double weight, double rho) {
    RealMatrix r = project(d.subtract(q));
    if (delta == 0) {
      RealMatrix s = soft(r, weight / rho);
      return new Pair(splice(d.subtract(s), q), s);
    }
    if (r.getFrobeniusNorm() <= delta) {
      return new Pair(q, zero);
    }
    double low = 0;
    double high = weight * Math.sqrt(l1(omega)) / delta;
    for (int i = 0; i < 100; i++) {
      double middle = (low + high) / 2;
      RealMatrix least = map(r, a -> Math.min(weight / middle, rho / (rho + middle) * Math.abs(a)));
      if (least.getFrobeniusNorm() > delta) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double theta = high;
    RealMatrix s = soft(r, weight * (rho + theta) / (rho * theta));
    return new Pair(
        splice(mix(theta / (rho + theta), d.subtract(s), rho / (rho + theta), q), q), s);
  }

  /** ∇f_μ, as (2.3) of the ALM paper. */
  static RealMatrix gradient(RealMatrix x, double mu) {
    return Reference.svd(x).mapped(sigma -> Math.min(sigma / mu, 1));
  }

  static RealMatrix soft(RealMatrix a, double threshold) {
    return map(a, x -> Math.signum(x) * Math.max(Math.abs(x) - threshold, 0));
  }

  static RealMatrix mix(double alpha, RealMatrix a, double beta, RealMatrix b) {
    return a.scalarMultiply(alpha).add(b.scalarMultiply(beta));
  }

  static double l1(RealMatrix a) {
    return Arrays.stream(a.getData()).flatMapToDouble(Arrays::stream).map(Math::abs).sum();
  }

  static double spectralNorm(RealMatrix a) {
    return Reference.svd(a).values()[0];
  }

  static RealMatrix map(RealMatrix a, DoubleUnaryOperator f) {
    return zip(a, a, (x, same) -> f.applyAsDouble(x));
  }

  static RealMatrix zip(RealMatrix a, RealMatrix b, DoubleBinaryOperator f) {
    RealMatrix result = a.copy();
    for (int i = 0; i < a.getRowDimension(); i++) {
      for (int j = 0; j < a.getColumnDimension(); j++) {
        result.setEntry(i, j, f.applyAsDouble(a.getEntry(i, j), b.getEntry(i, j)));
      }
    }
    return result;
  }
}
