package org.sparkrpca.solvers.auto;

/**
 * One row, split by a {@link RowModel}.
 *
 * @param lowRank the expected values, also where the row has none
 * @param sparse value − expected where that exceeds the cut-off, and zero elsewhere
 * @param scores the row's coordinates in the basis: lowRank = centre + basis·scores
 * @param anomalyScore the largest |value − expected|, in deviations of that entry's noise
 */
public record RowSplit(double[] lowRank, double[] sparse, double[] scores, double anomalyScore) {}
