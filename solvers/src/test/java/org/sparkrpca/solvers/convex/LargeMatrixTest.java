package org.sparkrpca.solvers.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkrpca.solvers.planted.Outliers.MATCHED;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Workspace;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.linalg.svd.SvdMethod;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.solvers.planted.RandomProblem;

/** Matrices large enough for 32-bit arithmetic, against the same solve in 64 bits throughout. */
class LargeMatrixTest {
  @ParameterizedTest
  @CsvSource({"1e-7, 1", "1e-10, 0.9"})
  void roundingDoesNotChangeTheAnswer(double tolerance, double observed) {
    RandomProblem problem = new RandomProblem(8192, 128, 3, 0.05, MATCHED, 20, observed, 1);
    ConvexSolver solver = Iadm.defaults().withTolerance(tolerance).withGrowth(2.5);
    try (Workspace workspace = new Workspace("test")) {
      // Like a video: a bright background, and noise that exact PCP fits at a high rank.
      Matrix d =
          workspace.keep(problem.on(Engine.inMemory()).data().map(x -> x + 100), Precision.FLOAT);
      double norm = d.zeroFilled().norm();
      try (Decomposition fast = solver.solve(d);
          Decomposition plain = solver.withSvd(SvdMethod.GRAM).solve(d)) {
        assertThat(fast.status()).isEqualTo(Status.CONVERGED);
        assertThat(fast.rank()).isGreaterThan(64);
        assertThat(fast.lowRank().plus(fast.sparse()).minus(d).zeroFilled().norm())
            .isLessThan(1.03 * tolerance * norm);
        assertThat(fast.objective()).isCloseTo(plain.objective(), withinPercentage(1e-3));
        assertThat(fast.iterations()).isLessThanOrEqualTo(plain.iterations() + 1);
        assertThat(fast.lowRank().minus(plain.lowRank()).norm())
            .isPositive()
            .isLessThan(1e-5 * norm);
      }
    }
  }

  @Test
  void theStateTakesFourBytesAnEntry() {
    RandomProblem problem = new RandomProblem(8192, 128, 3, 0.05, MATCHED, 20, 1, 1);
    try (Workspace workspace = new Workspace("test")) {
      Matrix d = workspace.keep(problem.on(Engine.inMemory()).data());
      try (Decomposition result = Admip.defaults().withMaxIterations(3).solve(d)) {
        // The old state and the new one, and the factors.
        assertThat((double) result.peakStoredBytes() / d.layout().entries()).isBetween(8.0, 8.5);
      }
    }
  }
}
