package org.sparkrpca.solvers.loop;

import java.util.List;
import org.sparkrpca.linalg.matrix.Matrix;

/** An algorithm's variables after some iterations. */
public interface Iterate<I extends Iterate<I>> {
  /** The algorithm's step. */
  I next();

  /** The matrices that later steps or the result need. All other stored matrices are freed. */
  List<Matrix> state();
}
