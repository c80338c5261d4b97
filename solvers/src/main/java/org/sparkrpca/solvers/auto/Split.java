package org.sparkrpca.solvers.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.svd.LowRank;
import org.sparkrpca.solvers.loop.Run;
import org.sparkrpca.solvers.loop.Solution;

/** Turns the last iterate into L and S in the units of D, and records what was chosen. */
final class Split {
  private Split() {}

  static Solution of(Fit fit, boolean transposed) {
    Problem problem = fit.problem();
    Run run = problem.run();
    ColumnScales scales = fit.scales();
    run.note("kind", problem.choices().kind());
    run.note("scaleColumns", scales != null);
    run.note("singularValueThreshold", fit.components().edge());
    run.note("clip", fit.clip());
    run.note("cutoff", problem.choices().cutoff());
    if (scales == null) {
      double measured = Noise.deviation(fit.residualMagnitudes());
      double sigma = problem.noise(measured / problem.unfitted(fit.components().effectiveRank()));
      LowRank l = fit.components().lowRank();
      return solution(problem, transposed, l, l.matrix(), Noise.uniform(sigma));
    }

    LowRank scaled = withCentres(fit, scales);
    Factors l = Factors.of(scaled).scaleColumns(scales.scales());
    double[] sigmas = columnNoise(fit, scales);
    run.note("columnCentres", list(scales.centres()));
    run.note("columnScales", list(scales.scales()));
    return solution(
        problem, transposed, l.svd(scaled.singularValues()), l.matrix(), Noise.byColumn(sigmas));
  }

  /**
   * The fit plus the columns' centres, on the common scale. If the centres lie in the fit's row
   * space, but for noise, they add nothing to the rank.
   */
  private static LowRank withCentres(Fit fit, ColumnScales scales) {
    Run run = fit.problem().run();
    double[] centres =
        Columns.each(scales.scales().length, j -> scales.centres()[j] / scales.scales()[j]);
    Matrix sum = fit.lowRank().combine(1, 1, Factors.repeating(centres, fit.data())).matrix();
    Integer rank = fit.problem().choices().rank();
    double threshold = rank == null ? fit.components().edge() : 0;
    int most = Objects.requireNonNullElse(rank, fit.components().lowRank().rank() + 1);
    return run.singularValuesAbove(sum, threshold, most, 1e-13)
        .shrink(sum, 0)
        .keptIn(run.workspace());
  }

  /** In the columns' own units, and corrected for the noise that L has taken up. */
  private static double[] columnNoise(Fit fit, ColumnScales scales) {
    double[] measured = Noise.deviations(fit.residual(), fit.noise());
    double[] leverages = fit.components().leverages();
    double byRows = Math.min(0.75, fit.components().effectiveRank() / fit.problem().rows());
    return Columns.each(
        measured.length,
        j -> scales.scales()[j] * measured[j] / Math.sqrt((1 - leverages[j]) * (1 - byRows)));
  }

  private static Solution solution(
      Problem problem, boolean transposed, LowRank factors, Matrix l, Noise noise) {
    noise.parameters().forEach(problem.run()::note);
    double cutoff = problem.choices().cutoff();
    Matrix e = problem.given().minus(l).zeroFilled();
    Matrix s = Matrix.entrywise(e, noise.inUnits(e), (x, score) -> score > cutoff ? x : 0);
    Pass pass = new Pass();
    Supplier<Double> residual = pass.norm(e.minus(s));
    double xi = 1 / Math.sqrt(Math.max(problem.rows(), problem.columns()));
    double objective = factors.nuclearNorm() + xi * pass.sum(s.map(Math::abs)).get();
    return new Solution(
        transposed, factors, l, s, s, objective, residual.get(), OptionalDouble.empty());
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
