package org.sparkrpca.solvers.convex;

import java.util.ArrayList;
import java.util.List;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.solvers.loop.Iterate;

/** A convex algorithm's variables: a {@link Point}, and whatever else it remembers. */
interface ConvexIterate extends Iterate<ConvexIterate> {
  Point point();

  /** The matrices that the next step needs beside the point's. */
  default List<Matrix> memory() {
    return List.of();
  }

  /** The pass that is to check the step, with any questions that the next step has put to it. */
  default Pass checking() {
    return new Pass();
  }

  @Override
  default List<Matrix> state() {
    Point point = point();
    List<Matrix> state = new ArrayList<>(memory());
    state.addAll(
        List.of(point.lowRank().left(), point.sparse(), point.dual(), point.lastUpdated()));
    return state;
  }
}
