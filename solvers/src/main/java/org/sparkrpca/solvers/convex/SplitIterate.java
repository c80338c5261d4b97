package org.sparkrpca.solvers.convex;

import java.util.function.IntToDoubleFunction;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.svd.LowRank;

/**
 * ADMM on the splitting L = Z, with penalties ρₖ: lines 4 to 10 of the ADMIP paper's Fig. 4.1. Its
 * multiplier Y is −W. Beside D and the factors of L, the state is the one matrix of a {@link
 * SparseStep}.
 */
record SplitIterate(Problem problem, IntToDoubleFunction penalties, int k, Point point)
    implements ConvexIterate {

  /** Z₀ = Y₀ = 0. */
  static SplitIterate fromZero(Problem problem, IntToDoubleFunction penalties) {
    return new SplitIterate(problem, penalties, 0, Point.zero(problem));
  }

  @Override
  public SplitIterate next() {
    double rho = penalties.applyAsDouble(k);
    Matrix z = point.lastUpdated();
    Matrix w = point.dual();
    // L = SVT(Z − Y/ρ, 1/ρ)
    LowRank l = problem.svt(z.plus(1 / rho, w), 1 / rho);
    // (Z, S) by Lemma 2.1 at C = L + Y/ρ, which also gives Y₊ = Y + ρ·(L − Z)
    SparseStep step = SparseStep.solve(problem, l.matrix().plus(-1 / rho, w), rho);
    // L − Z = (Y₊ − Y)/ρ, which spares the stopping rule a product of L's factors
    Matrix residual = w.minus(step.dual()).times(1 / rho);
    Point next = new Point(l, step.sparse(), step.dual(), residual, step.z(), rho);
    return new SplitIterate(problem, penalties, k + 1, next);
  }
}
