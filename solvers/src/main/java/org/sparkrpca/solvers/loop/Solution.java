package org.sparkrpca.solvers.loop;

import java.util.List;
import java.util.OptionalDouble;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.svd.LowRank;

/**
 * What a solver found, in the orientation in which it worked. {@link
 * org.sparkrpca.solvers.Decomposition} explains the terms.
 */
public record Solution(
    boolean transposed,
    LowRank factors,
    Matrix lowRank,
    Matrix sparse,
    Matrix denoisedSparse,
    double objective,
    double residual,
    OptionalDouble dualityGap) {

  public List<Matrix> matrices() {
    return List.of(factors.left(), lowRank, sparse, denoisedSparse);
  }
}
