package org.sparkrpca.solvers.convex;

import java.util.ArrayList;
import java.util.List;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.svd.LowRank;
import org.sparkrpca.solvers.loop.Iterate;

/** What the stopping rules and the duality gap need to know of an algorithm's variables. */
interface ConvexIterate extends Iterate<ConvexIterate> {
  /** L. */
  LowRank lowRank();

  /** S, zero at the missing entries. */
  Matrix sparse();

  /** The estimate of the dual solution W, a subgradient of both ‖L‖* and ξ‖S‖₁. */
  Matrix dual();

  /** A matrix whose norm is at least how far ‖π(L + S − D)‖_F exceeds δ. */
  Matrix primalResidual();

  /** The variable whose change is the dual residual. */
  Matrix lastUpdated();

  /** The ρ of the step that gave this iterate. */
  double penalty();

  /** Any matrices that the next step needs and the above do not keep alive. */
  default List<Matrix> memory() {
    return List.of();
  }

  @Override
  default List<Matrix> state() {
    List<Matrix> state = new ArrayList<>(memory());
    state.addAll(List.of(lowRank().left(), sparse(), dual(), lastUpdated()));
    return state;
  }
}
