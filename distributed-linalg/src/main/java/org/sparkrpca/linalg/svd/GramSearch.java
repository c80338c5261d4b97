package org.sparkrpca.linalg.svd;

import java.util.function.Function;
import java.util.function.Supplier;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.dense.Floats;
import org.sparkrpca.linalg.dense.SymmetricEigen;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * The Gram method for a sequence of similar matrices. It uses a {@link RoughGram} while the last
 * one predicts that this will do, and repeats the pass in 64 bits if it does not.
 */
final class GramSearch {
  private final boolean mayRound;
  private double[] lastValues = {};
  private double lastError;

  GramSearch(boolean mayRound) {
    this.mayRound = mayRound;
  }

  boolean rounds(Matrix matrix, Request request) {
    return mayRound
        && Peeled.pays(matrix)
        && (lastValues.length == 0
            ? request.accuracy() > Floats.EPSILON
            : lastError <= request.gramTolerance(lastValues));
  }

  /**
   * Adds the question to a pass. The function gives the whole spectrum, well enough for the final
   * request, which may be stricter than the expected one.
   *
   * @param warm vectors of which the first, if any, is near the leading singular vector
   */
  Function<Request, Spectrum> ask(Pass pass, Matrix matrix, Request expected, Dense warm) {
    if (!rounds(matrix, expected)) {
      Supplier<Spectrum> exact = GramMatrix.spectrum(pass, matrix);
      return request -> remembered(exact.get());
    }
    double[] leading =
        warm.columns() == 0 ? new double[warm.rows()] : warm.firstColumns(1).orthonormal().values();
    Supplier<RoughGram> rough = RoughGram.of(pass, matrix, leading);
    return request -> remembered(checked(rough.get(), matrix, request));
  }

  private Spectrum checked(RoughGram rough, Matrix matrix, Request request) {
    lastError = rough.error();
    if (Double.isFinite(lastError)) {
      Spectrum found = Spectrum.ofGram(SymmetricEigen.of(rough.gram()));
      if (lastError <= request.gramTolerance(found.values())) {
        return found;
      }
    }
    return GramMatrix.spectrum(new Pass(), matrix).get();
  }

  private Spectrum remembered(Spectrum spectrum) {
    lastValues = spectrum.values();
    return spectrum;
  }
}
