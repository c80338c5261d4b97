package org.sparkrpca.solvers.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkrpca.testing.Reference.distance;
import static org.sparkrpca.testing.Reference.matrix;

import java.util.Arrays;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.testing.Reference;

/** What every convex solver promises, on either engine. */
abstract class SolverContract {
  static final String EVERY_SOLVER = "org.sparkrpca.solvers.convex.Case#withEverySolver";

  abstract Engine engine();

  @ParameterizedTest
  @MethodSource(EVERY_SOLVER)
  void reachesTheCertifiedOptimum(ConvexSolver solver, Case problem) {
    try (Decomposition result =
        solver.withTolerance(1e-7).withMaxIterations(3000).solve(problem.on(engine()))) {
      Naive naive = new Naive(problem);
      RealMatrix l = matrix(result.lowRank().toArray());
      RealMatrix s = matrix(result.sparse().toArray());
      double objective = Arrays.stream(Reference.svd(l).values()).sum() + naive.xi * Naive.l1(s);
      double misfit = naive.project(l.add(s).subtract(naive.d)).getFrobeniusNorm();
      double slack = 1e-7 * naive.d.getFrobeniusNorm();

      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(objective)
          .isCloseTo(
              problem.optimum(), withinPercentage(solver.name().equals("admip") ? 0.01 : 0.1));
      assertThat(misfit).isLessThanOrEqualTo(problem.delta() + slack);
      assertThat(naive.project(s).subtract(s).getNorm()).isZero();
      assertThat(result.objective()).isCloseTo(objective, withinPercentage(1e-6));
      assertThat(result.residual()).isBetween(misfit - 1e-3 * slack, misfit + 1e-3 * slack);
      assertGapHolds(result, problem);
      assertThat(result.dualityGap().orElseThrow()).isLessThan(0.25);
    }
  }

  @ParameterizedTest
  @MethodSource(EVERY_SOLVER)
  void aShortRunSaysSoAndFollowsTheUnitsAndOrientationOfTheData(ConvexSolver solver, Case problem) {
    ConvexSolver brief = solver.withMaxIterations(24);
    Matrix d = problem.on(engine());
    try (Decomposition plain = brief.solve(d)) {
      assertThat(plain.status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(plain.iterations()).isEqualTo(24);
      assertGapHolds(plain, problem);

      double scale = problem.delta() == 0 ? 1e-9 : 3e8;
      try (Decomposition scaled = brief.withDelta(scale * problem.delta()).solve(d.times(scale));
          Decomposition turned = brief.solve(d.transpose())) {
        assertSame(scaled.lowRank().times(1 / scale), plain.lowRank());
        assertSame(scaled.sparse().times(1 / scale), plain.sparse());
        assertSame(turned.lowRank().transpose(), plain.lowRank());
        assertSame(turned.sparse().transpose(), plain.sparse());
      }
    }
  }

  private static void assertGapHolds(Decomposition result, Case problem) {
    double larger = Math.max(result.objective(), problem.optimum());
    // The optimum is itself known to 2e-7 only.
    assertThat(Math.abs(result.objective() - problem.optimum()) / larger)
        .isLessThanOrEqualTo(result.dualityGap().orElseThrow() + 2e-7);
  }

  private static void assertSame(Matrix actual, Matrix expected) {
    assertThat(distance(actual.toArray(), matrix(expected.toArray()))).isLessThan(1e-8);
  }
}
