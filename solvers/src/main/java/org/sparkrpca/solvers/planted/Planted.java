package org.sparkrpca.solvers.planted;

import java.util.function.Supplier;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * A problem with its truth. The matrices are formulas: each pass makes them anew.
 *
 * @param data D = L⁰ + S⁰ + N⁰, with NaN at the missing entries
 * @param sparse S⁰ where it is observed, since the rest cannot be recovered, and 0 elsewhere
 */
public record Planted(Matrix data, Matrix lowRank, Matrix sparse) {
  /** relL = ‖L − L⁰‖_F/‖L⁰‖_F. */
  public double lowRankError(Matrix found) {
    return relativeError(found, lowRank);
  }

  /** relS = ‖S − S⁰‖_F/‖S⁰‖_F. */
  public double sparseError(Matrix found) {
    return relativeError(found, sparse);
  }

  private static double relativeError(Matrix found, Matrix truth) {
    Pass pass = new Pass();
    Supplier<Double> error = pass.norm(found.minus(truth));
    Supplier<Double> size = pass.norm(truth);
    return error.get() / size.get();
  }
}
