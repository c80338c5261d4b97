package org.sparkrpca.solvers.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkrpca.solvers.planted.Outliers.GROSS;
import static org.sparkrpca.solvers.planted.Outliers.MATCHED;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.solvers.convex.Admip;
import org.sparkrpca.solvers.convex.StoppingRule;
import org.sparkrpca.solvers.planted.Planted;
import org.sparkrpca.solvers.planted.RandomProblem;

/** The papers' random problems, beside ADMIP that is told the noise. */
class PlantedTest {
  private static final double NOISELESS = Double.POSITIVE_INFINITY;

  static List<RandomProblem> hardest() {
    return List.of(
        new RandomProblem(500, 500, 50, 0.1, MATCHED, 40, 0.8, 1),
        new RandomProblem(200, 200, 20, 0.1, MATCHED, NOISELESS, 0.8, 2),
        new RandomProblem(1000, 100, 10, 0.1, MATCHED, 80, 0.8, 3),
        new RandomProblem(100, 1000, 5, 0.05, GROSS, NOISELESS, 0.9, 4));
  }

  /** The whole grid at 500×500, and its corners for a tall and a wide shape. */
  static List<RandomProblem> grid() {
    List<RandomProblem> problems = new ArrayList<>();
    for (double snr : new double[] {40, 80, NOISELESS}) {
      for (double observed : new double[] {1, 0.9, 0.8}) {
        for (int rank : new int[] {5, 10}) {
          for (double outliers : new double[] {0.05, 0.1}) {
            int seed = problems.size();
            problems.add(
                new RandomProblem(500, 500, 5 * rank, outliers, MATCHED, snr, observed, seed));
            if (observed != 0.9 && (rank == 5) == (outliers == 0.05)) {
              problems.add(
                  new RandomProblem(2000, 100, rank, outliers, MATCHED, snr, observed, seed));
              problems.add(
                  new RandomProblem(200, 1000, 2 * rank, outliers, MATCHED, snr, observed, seed));
            }
          }
        }
      }
    }
    return problems;
  }

  @ParameterizedTest
  @MethodSource("hardest")
  void recoversTheHardestProblems(RandomProblem problem) {
    check(problem);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("grid")
  void recoversEveryProblem(RandomProblem problem) {
    check(problem);
  }

  private static void check(RandomProblem problem) {
    Planted truth = problem.on(Engine.inMemory());
    boolean noisy = problem.noise() > 0;
    double allowed = noisy ? 1.5 * errorOfAdmip(problem, truth) : 1e-5;
    try (Decomposition result = Auto.defaults().solve(truth.data())) {
      double error = truth.lowRankError(result.lowRank());
      System.out.printf(
          "%s: rank %d, %d iterations, relL %.1e, allowed %.1e%n",
          problem, result.rank(), result.iterations(), error, allowed);
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.rank()).isEqualTo(problem.rank());
      assertThat(error).isLessThan(allowed);
      if (noisy) {
        assertThat((Double) result.parameters().get("noise"))
            .isCloseTo(problem.noise(), withinPercentage(20));
      }
    }
  }

  /** With the paper's δ, penalties and rule (4.5). */
  private static double errorOfAdmip(RandomProblem problem, Planted truth) {
    try (Decomposition result =
        Admip.defaults()
            .asPublished()
            .withDelta(problem.publishedDelta())
            .withStoppingRule(StoppingRule.CHANGE)
            .withTolerance(0.05 * problem.noise())
            .solve(truth.data())) {
      return truth.lowRankError(result.lowRank());
    }
  }
}
