package org.sparkrpca.solvers.convex;

/** The continuation ρₖ = ρ₀·κᵏ. */
record Penalties(double start, double growth) {
  /** Beyond this multiple of ρ₀, the threshold 1/ρ would drown in rounding errors. */
  private static final double CEILING = 1e12;

  double at(int k) {
    return start * Math.min(Math.pow(growth, k), CEILING);
  }
}
