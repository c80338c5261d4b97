package org.sparkrpca.solvers.nonconvex;

import java.util.function.DoubleUnaryOperator;

/** A penalty beside its definition in the paper: φ and φ′ for t ≥ 0, φ′(0) from the right. */
record Phi(Penalty penalty, double mu, DoubleUnaryOperator phi, DoubleUnaryOperator slope) {
  enum Kind {
    L1,
    HALF,
    TWO_THIRDS,
    BRIDGE,
    FRACTION,
    LOGISTIC,
    SCAD,
    MCP,
    HARD
  }

  /** The penalty with a parameter that {@code shape}, in (0, 1), picks from a wide range. */
  static Phi of(Kind kind, double mu, double shape) {
    double a = Math.pow(10, 3 * shape - 1.5);
    return switch (kind) {
      case L1 -> bridge(mu, 1);
      case HALF -> bridge(mu, 0.5);
      case TWO_THIRDS -> bridge(mu, 2.0 / 3);
      case BRIDGE -> bridge(mu, shape);
      case FRACTION ->
          new Phi(
              Penalty.fraction(a), mu, t -> a * t / (1 + a * t), t -> a / Math.pow(1 + a * t, 2));
      case LOGISTIC ->
          new Phi(Penalty.logistic(a), mu, t -> Math.log(1 + a * t), t -> a / (1 + a * t));
      case SCAD -> {
        DoubleUnaryOperator slope = s -> Math.min(1, Math.max(0, 2 + a - s / mu) / (1 + a));
        yield new Phi(Penalty.scad(2 + a), mu, t -> integral(slope, t, mu, (2 + a) * mu), slope);
      }
      case MCP -> {
        DoubleUnaryOperator slope = s -> Math.max(0, 1 - s / (a * mu));
        yield new Phi(Penalty.mcp(a), mu, t -> integral(slope, t, a * mu), slope);
      }
      case HARD ->
          new Phi(
              Penalty.hard(),
              mu,
              t -> mu - Math.pow(Math.max(0, mu - t), 2) / mu,
              t -> 2 * Math.max(0, mu - t) / mu);
    };
  }

  /** μ·φ(t). */
  double at(double t) {
    return mu * phi.applyAsDouble(Math.abs(t));
  }

  private static Phi bridge(double mu, double p) {
    return new Phi(Penalty.bridge(p), mu, t -> Math.pow(t, p), t -> p * Math.pow(t, p - 1));
  }

  /** Over [0, t], of a function that is linear between the knots and zero after the last. */
  private static double integral(DoubleUnaryOperator f, double t, double... knots) {
    double sum = 0;
    double from = 0;
    for (double knot : knots) {
      double to = Math.min(t, knot);
      sum += (to - from) * f.applyAsDouble((from + to) / 2);
      from = to;
    }
    return sum;
  }
}
