package org.sparkrpca.solvers.nonconvex;

import org.sparkrpca.linalg.svd.LowRank;
import org.sparkrpca.solvers.loop.Run;

/** Ψ(L) = weight·‖L‖*, whose proximal map is singular value thresholding. */
final class NuclearNorm extends LowRankTerm {
  private final double weight;

  NuclearNorm(double weight) {
    this.weight = weight;
  }

  @Override
  Prox in(Run run, boolean transposed, double roomyBound) {
    run.note("lowRank", "nuclear-norm");
    run.note("weight", weight);
    return (m, step) -> {
      LowRank l = run.svt(m, step * weight);
      return LowRankPart.of(l, weight * l.nuclearNorm());
    };
  }
}
