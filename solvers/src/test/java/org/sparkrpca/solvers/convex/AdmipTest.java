package org.sparkrpca.solvers.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkrpca.solvers.planted.Outliers.MATCHED;
import static org.sparkrpca.testing.Reference.distance;
import static org.sparkrpca.testing.Reference.matrix;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.svd.SvdMethod;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.solvers.planted.Planted;
import org.sparkrpca.solvers.planted.RandomProblem;

class AdmipTest {
  private static final double NOISELESS = Double.POSITIVE_INFINITY;
  private static final Engine MEMORY = Engine.inMemory();

  @ParameterizedTest
  @EnumSource(SvdMethod.class)
  void recoversPlantedTruthAtAnyScale(SvdMethod method) {
    Planted truth = new RandomProblem(200, 120, 5, 0.05, MATCHED, NOISELESS, 0.85, 1).on(MEMORY);
    ConvexSolver solver = Admip.defaults().withTolerance(1e-7).withSvd(method);
    for (double scale : new double[] {1, 1e-9, 1e9}) {
      try (Decomposition result = solver.solve(truth.data().times(scale))) {
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(truth.lowRankError(result.lowRank().times(1 / scale))).isLessThan(1e-5);
        assertThat(result.rank()).isEqualTo(5);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"80, 6e-5", "40, 7.5e-3"})
  void isAsAccurateAsPublished(double snr, double allowed) {
    RandomProblem problem = new RandomProblem(500, 500, 25, 0.05, MATCHED, snr, 1, 1);
    Planted truth = problem.on(MEMORY);
    ConvexSolver solver =
        Admip.defaults().asPublished().withTolerance(1e-4).withDelta(problem.publishedDelta());
    try (Decomposition result = solver.solve(truth.data())) {
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(truth.lowRankError(result.lowRank())).isLessThanOrEqualTo(allowed);
    }
  }

  @Test
  void theDenoisedForegroundIsTheSparsestThatFits() {
    Case problem = Case.all().get(3);
    Naive naive = new Naive(problem);
    ConvexSolver solver = Admip.defaults().withDelta(problem.delta()).withMaxIterations(12);
    try (Decomposition result = solver.solve(problem.on(MEMORY))) {
      RealMatrix rest = naive.project(naive.d.subtract(matrix(result.lowRank().toArray())));
      RealMatrix left = rest.subtract(matrix(result.denoisedSparse().toArray()));
      double threshold =
          Arrays.stream(left.getData()).flatMapToDouble(Arrays::stream).max().orElseThrow();

      // The optimality conditions of (4.6): a soft threshold that uses up δ exactly.
      assertThat(left.getFrobeniusNorm()).isCloseTo(problem.delta(), withinPercentage(1e-9));
      assertThat(distance(result.denoisedSparse().toArray(), Naive.soft(rest, threshold)))
          .isLessThan(1e-12);
    }
  }

  @Test
  void noiseGivesTheBoundOnTheObservedEntries() {
    double[][] d = {{1, 2, 3}, {4, Double.NaN, 6}, {7, 8, 10}};
    try (Decomposition result = Admip.defaults().withNoise(0.5).solve(Matrix.of(MEMORY, d))) {
      assertThat(result.parameters()).containsEntry("delta", 0.5 * Math.sqrt(8 + 8));
    }
  }

  @Test
  void aRankCapHoldsAndLeavesNoGap() {
    try (Decomposition result =
        Admip.defaults().withMaxRank(2).solve(Case.all().get(0).on(MEMORY))) {
      assertThat(result.rank()).isEqualTo(2);
      assertThat(result.dualityGap()).isEmpty();
    }
  }

  @Test
  void aSingleSpikeAmongOnesGoesToTheSparsePart() {
    double[][] d = filled(5, 10, 1);
    d[2][7] = 2;
    try (Decomposition result = Admip.defaults().solve(Matrix.of(MEMORY, d))) {
      assertThat(distance(result.lowRank().toArray(), matrix(filled(5, 10, 1)))).isLessThan(1e-4);
    }
  }

  static Stream<Arguments> degenerate() {
    return Stream.of(
            filled(4, 3, 0),
            filled(6, 9, 7),
            new double[][] {{5}},
            new double[][] {{1, -2, 3, 40}},
            new double[][] {{1}, {-2}, {3}, {40}})
        .map(d -> Arguments.of((Object) d));
  }

  @ParameterizedTest
  @MethodSource("degenerate")
  void everySolverSplitsDegenerateMatrices(double[][] d) {
    for (ConvexSolver solver : ConvexSolvers.all()) {
      try (Decomposition result = solver.solve(Matrix.of(MEMORY, d))) {
        RealMatrix sum = matrix(result.lowRank().toArray()).add(matrix(result.sparse().toArray()));

        assertThat(result.status()).as(solver.name()).isEqualTo(Status.CONVERGED);
        assertThat(distance(d, sum)).as(solver.name()).isLessThan(1e-4);
        assertThat(result.dualityGap().orElseThrow()).as(solver.name()).isBetween(0.0, 0.25);
      }
    }
  }

  @Test
  void refusesDataThatCannotBeSplit() {
    assertRefused(Double.NEGATIVE_INFINITY, "infinity");
    assertRefused(Double.NaN, "Nothing is observed");
    assertRefused(1e200, "rescale");
    assertRefused(1e-200, "rescale");
  }

  @Test
  void refusesSettingsOutOfRangeAndProblemsNotCovered() {
    ConvexSolver admip = Admip.defaults();

    assertThatThrownBy(() -> admip.withDelta(-1)).hasMessageContaining("at least 0, not -1");
    assertThatThrownBy(() -> admip.withXi(Double.NaN)).hasMessageContaining("above 0, not NaN");
    assertThatThrownBy(() -> admip.withMaxRank(0)).hasMessageContaining("at least 1, not 0");
    for (String name : Case.EXACT_ONLY) {
      assertThatThrownBy(() -> ConvexSolvers.named(name).orElseThrow().withNoise(1))
          .hasMessageContainingAll(name, "δ = 0", "use admip");
    }
  }

  private static void assertRefused(double entry, String reason) {
    assertThatThrownBy(() -> Admip.defaults().solve(Matrix.of(MEMORY, filled(2, 2, entry))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }

  private static double[][] filled(int rows, int columns, double value) {
    return matrix(new double[rows][columns]).scalarAdd(value).getData();
  }
}
