package org.sparkrpca.linalg.svd;

import java.util.Arrays;

/**
 * Approximate singular values σ, with their right vectors v as the basis of a subspace.
 *
 * @param exact whether they come from the whole space
 */
record Ritz(double[] values, Subspace space, boolean exact) {
  Spectrum spectrum() {
    return new Spectrum(values, space.basis());
  }

  /**
   * Whether these pairs answer the request. With u = M·v/σ and residuals r = ‖Mᵀu − σ·v‖, the
   * wanted pairs are exact for a matrix within √Σr² of M, and thresholding does not magnify that
   * distance. The first unwanted pair must also be seen to lie below the threshold.
   *
   * @param caution that pair's residual may be this part of its distance from the threshold; it
   *     bounds the share that a larger, overlooked singular vector can have in it
   * @param passes so far; rounding grows with them
   */
  boolean answers(Request request, double caution, int passes) {
    if (exact) {
      return true;
    }
    int wanted = request.wanted(values);
    double tolerance = request.tolerance(values[0]);
    double[] residuals = residuals(passes);
    if (Math.sqrt(Arrays.stream(residuals, 0, wanted).map(r -> r * r).sum()) > tolerance) {
      return false;
    }
    if (wanted == request.maxRank()) {
      return true;
    }
    return wanted < values.length
        && residuals[wanted]
            <= Math.max(tolerance, caution * (request.cutoff(values[0]) - values[wanted]));
  }

  private double[] residuals(int passes) {
    double[] squares = Arrays.stream(values).map(value -> value * value).toArray();
    double[] residuals = space.image().minus(space.basis().scaleColumns(squares)).columnNorms();
    double rounding = 16 * Request.EPSILON * squares[0] * passes;
    Arrays.setAll(residuals, i -> residuals[i] <= rounding ? 0 : residuals[i] / values[i]);
    return residuals;
  }
}
