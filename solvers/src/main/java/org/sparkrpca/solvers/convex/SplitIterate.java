package org.sparkrpca.solvers.convex;

import java.util.function.IntToDoubleFunction;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.svd.LowRank;

/**
 * ADMM on the splitting L = Z, with penalties ρₖ: lines 4 to 10 of the ADMIP paper's Fig. 4.1. Its
 * multiplier Y is −W. Beside D and the factors of L, the state is the one matrix of a {@link
 * SparseStep}.
 */
record SplitIterate(
    Problem problem,
    IntToDoubleFunction penalties,
    int k,
    LowRank lowRank,
    SparseStep step,
    Matrix primalResidual)
    implements ConvexIterate {

  /** Z₀ = Y₀ = 0. */
  static SplitIterate fromZero(Problem problem, IntToDoubleFunction penalties) {
    Matrix zero = problem.zero();
    return from(problem, penalties, SparseStep.at(zero, zero));
  }

  static SplitIterate from(Problem problem, IntToDoubleFunction penalties, SparseStep start) {
    return new SplitIterate(problem, penalties, 0, LowRank.zero(problem.d()), start, start.z());
  }

  @Override
  public SplitIterate next() {
    double rho = penalties.applyAsDouble(k);
    Matrix w = step.dual();
    // L = SVT(Z − Y/ρ, 1/ρ)
    LowRank l = problem.svt(step.z().plus(1 / rho, w), 1 / rho);
    // (Z, S) by Lemma 2.1 at C = L + Y/ρ, which also gives Y₊ = Y + ρ·(L − Z)
    SparseStep next = SparseStep.solve(problem, l.matrix().plus(-1 / rho, w), rho);
    // L − Z = (Y₊ − Y)/ρ, which spares the stopping rule a product of L's factors
    Matrix residual = w.minus(next.dual()).times(1 / rho);
    return new SplitIterate(problem, penalties, k + 1, l, next, residual);
  }

  @Override
  public Matrix sparse() {
    return step.sparse();
  }

  @Override
  public Matrix dual() {
    return step.dual();
  }

  @Override
  public Matrix lastUpdated() {
    return step.z();
  }

  @Override
  public double penalty() {
    return penalties.applyAsDouble(k - 1);
  }
}
