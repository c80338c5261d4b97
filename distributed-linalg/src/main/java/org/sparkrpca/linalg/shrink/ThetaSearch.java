package org.sparkrpca.linalg.shrink;

import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * ThetaSearch of Aybat and Iyengar, "An alternating direction method with increasing penalty for
 * stable principal component pursuit", Fig. 4.2, in terms of the threshold t = ξ/ρ + ξ/θ. With a =
 * ξ/ρ, their equation φ(θ) = δ is
 *
 * <pre>φ(t) = (1 − a/t)·‖clip(R, t)‖_F = δ.</pre>
 *
 * <p>φ increases with t, so instead of sorting all of R, one pass brackets t with a histogram and a
 * second sorts the few magnitudes in the bracket. The answer is exact, and nothing is shuffled.
 */
public final class ThetaSearch {
  private ThetaSearch() {}

  /**
   * Solves φ(t) = δ. The answer is a, with no pass, when δ = 0, and infinite (θ = 0) when ‖R‖_F ≤
   * δ.
   *
   * @param r R, with zeros at the missing entries
   * @param floor a; with 0, shrinking R by t gives the S of least ‖S‖₁ with ‖R − S‖_F ≤ δ
   */
  public static double threshold(Matrix r, double delta, double floor) {
    return threshold(r, delta, floor, Bracket.CROWDED);
  }

  static double threshold(Matrix r, double delta, double floor, int crowded) {
    if (delta == 0) {
      return floor;
    }
    // ‖clip(R, t)‖_F ≤ t·√N, so t is at least a + δ/√N, and mostly within a few times that.
    double perEntry = delta / Math.sqrt((double) r.layout().entries());
    Bracket bracket =
        Bracket.find(
            r,
            floor + perEntry,
            floor + 16 * perEntry,
            (t, squares, clipped) -> phi(t, floor, squares, clipped) > delta,
            crowded);
    if (bracket.isPoint()) {
      return bracket.low();
    }

    double[] sorted =
        new Pass().fold(SortedMagnitudes.in(bracket, r.layout().panels()), r).get().values;

    // Between two neighbouring magnitudes, the same entries are clipped.
    double squares = bracket.squaresBelow();
    double added = 0;
    int next = 0;
    long clipped = bracket.inside() + bracket.above();
    while (next < sorted.length && phi(sorted[next], floor, squares + added, clipped) <= delta) {
      added += sorted[next] * sorted[next];
      clipped--;
      next++;
    }
    squares += added;
    if (clipped == 0) {
      double norm = Math.sqrt(squares);
      return norm <= delta ? Double.POSITIVE_INFINITY : floor / (1 - delta / norm);
    }
    return root(floor, squares, clipped, delta);
  }

  private static double phi(double t, double floor, double squares, long clipped) {
    return (t - floor) / t * Math.sqrt(squares + (clipped == 0 ? 0 : clipped * t * t));
  }

  /** The root of the quartic (A.15), by bisection to the last bit. */
  private static double root(double floor, double squares, long clipped, double delta) {
    double low = floor;
    double high = floor + delta / Math.sqrt((double) clipped);
    for (double t = (low + high) / 2; low < t && t < high; t = (low + high) / 2) {
      if (phi(t, floor, squares, clipped) > delta) {
        high = t;
      } else {
        low = t;
      }
    }
    return high;
  }
}
