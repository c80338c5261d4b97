package org.sparkrpca.linalg.svd;

/**
 * Pairs that answer a request, and maybe more.
 *
 * @param deep whether they are good down to the threshold even if MᵀM does not resolve it
 */
record Candidates(Spectrum spectrum, boolean deep) {
  /** The pairs that are both wanted and good. */
  Spectrum wantedBy(Request request) {
    double[] values = spectrum.values();
    return spectrum.first(
        deep ? request.countAbove(values, request.floor(values[0])) : request.wanted(values));
  }

  /** Whether no wanted pair can lie below those. */
  boolean complete(Request request) {
    double top = spectrum.values()[0];
    return deep || request.cutoff(top) == request.floor(top);
  }
}
