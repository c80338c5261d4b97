package org.sparkrpca.solvers.nonconvex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkrpca.solvers.nonconvex.Naive.dense;
import static org.sparkrpca.solvers.nonconvex.Naive.distributed;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.solvers.nonconvex.Instance.Maps;
import org.sparkrpca.solvers.nonconvex.Instance.Psi;
import org.sparkrpca.solvers.nonconvex.Instance.Seen;
import org.sparkrpca.testing.LocalSpark;
import org.sparkrpca.testing.Reference;

class NonconvexSolverTest {
  static List<NonconvexSolver> solvers() {
    return List.of(NonconvexAdmm.defaults(), Palm.defaults());
  }

  /** Every penalty, term, sensor and map travels to the executors at least once. */
  @ParameterizedTest
  @CsvSource({
    "L1, COLUMNS, ALL, NONE", "HALF, NORM, SOME, NONE", "TWO_THIRDS, COLUMNS, BLURRED, NONE",
    "BRIDGE, COLUMNS, SOME, DCT", "FRACTION, BALL, ALL, NONE", "LOGISTIC, COLUMNS, BLURRED, DCT",
    "SCAD, COLUMNS, ALL, MIXED", "MCP, COLUMNS, SOME, NONE", "HARD, COLUMNS, ALL, NONE"
  })
  void sparkGivesTheSameBitsAndKeepsNothing(Phi.Kind kind, Psi psi, Seen seen, Maps maps) {
    Instance instance = new Instance(kind, psi, seen, maps, 1);
    NonconvexSolver solver =
        instance.configure(solvers().get(maps == Maps.DCT ? 1 : 0)).withMaxIterations(2);
    int cached = LocalSpark.context().getPersistentRDDs().size();
    try (Decomposition local = solver.solve(instance.matrix(Engine.inMemory()));
        Decomposition spark = solver.solve(instance.matrix(LocalSpark.engine()))) {
      assertThat(spark.status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(spark.lowRank().toArray()).isDeepEqualTo(local.lowRank().toArray());
      assertThat(spark.sparse().toArray()).isDeepEqualTo(local.sparse().toArray());
    }
    assertThat(LocalSpark.context().getPersistentRDDs().size()).isEqualTo(cached);
  }

  /** Bytes also make the state 32 bits wide, which must not show. */
  @ParameterizedTest
  @MethodSource("solvers")
  void bytesAreSolvedInTheUnitIntervalAndReturnInTheirScale(NonconvexSolver solver) {
    RealMatrix pixels = Naive.map(planted(40, 12, 0), x -> Math.rint(255 * x));
    Matrix given = distributed(pixels);
    Matrix bytes = Matrix.of(given.layout(), Precision.BYTE, given.panels(Precision.BYTE));
    try (Decomposition unit = solver.solve(given.times(1 / 255.0));
        Decomposition scaled = solver.withScale(255).solve(bytes)) {
      assertThat(scaled.iterations()).isEqualTo(unit.iterations());
      assertThat(scaled.lowRank().minus(unit.lowRank().times(255)).norm()).isLessThan(1e-3);
      assertThat(scaled.sparse().minus(unit.sparse().times(255)).norm()).isLessThan(1e-3);
      assertThat(scaled.objective())
          .isCloseTo(255 * 255 * unit.objective(), withinPercentage(1e-4));
      assertThat(scaled.factors().norm()).isCloseTo(scaled.lowRank().norm(), within(1e-8));
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void findsAPlantedForegroundInTallAndWideMatricesWithGaps(NonconvexSolver solver) {
    for (RealMatrix d : List.of(planted(60, 40, 0.4), planted(10, 70, 0.4))) {
      try (Decomposition result =
          solver
              .withPenalty(Penalty.hard())
              .withMu(0.2)
              .withTolerance(1e-8)
              .solve(distributed(d))) {
        RealMatrix background = Naive.map(d, x -> 0.3);
        RealMatrix foreground = Naive.map(d, x -> x > 0.5 ? x - 0.3 : 0);
        assertThat(result.rank()).isEqualTo(1);
        assertThat(Reference.distance(result.lowRank().toArray(), background)).isLessThan(1e-5);
        assertThat(Reference.distance(result.sparse().toArray(), foreground)).isLessThan(1e-5);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void plainMatricesAreTheirOwnBackground(NonconvexSolver solver) {
    double[][][] matrices = {
      {{0, 0}, {0, 0}}, {{7}}, {{500, 500, 500}}, {{1}, {-2}, {3}}, {{0, 0, 0}}
    };
    for (double[][] d : matrices) {
      try (Decomposition result = solver.solve(Matrix.of(Engine.inMemory(), d))) {
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(Reference.distance(d, dense(result.lowRank()))).isLessThan(1e-10);
        assertThat(result.sparse().norm()).isZero();
        assertThat(result.rank()).isEqualTo(d[0][0] == 0 ? 0 : 1);
      }
    }
  }

  /** B = DCT only renames L, and a map across frames makes the solver keep whole rows. */
  @ParameterizedTest
  @MethodSource("solvers")
  void orthogonalMapsChangeTheBasisOfL(NonconvexSolver solver) {
    Matrix d = distributed(planted(12, 16, 0));
    for (LinearMap map : List.of(LinearMap.dct(3, 4, 1), new Reversal())) {
      try (Decomposition plain = solver.solve(d);
          Decomposition mapped = solver.withLowRankMap(map).solve(d)) {
        assertThat(mapped.transposed()).isEqualTo(map.byFrame());
        assertThat(map.apply(mapped.lowRank()).minus(plain.lowRank()).norm()).isLessThan(1e-10);
      }
    }
  }

  @Test
  void palmAloneCoversBlurWithGaps() {
    GaussianBlur blur = new GaussianBlur(1, 4, 5, 1);
    RealMatrix d = Naive.map(planted(20, 8, 0.2), x -> Double.isNaN(x) ? x : 0.3);
    try (Decomposition result = Palm.defaults().withBlur(blur).solve(distributed(d))) {
      assertThat(result.lowRank().map(x -> x - 0.3).norm()).isLessThan(1e-10);
    }
    assertRefused(() -> NonconvexAdmm.defaults().withBlur(blur).solve(distributed(d)), "use palm");
  }

  @Test
  void refusesParametersWithTheirRanges() {
    NonconvexSolver admm = NonconvexAdmm.defaults();
    for (double tau : new double[] {0, -1, 1.62, Double.NaN}) {
      assertRefused(() -> admm.withTau(tau), "above 0 and below (1 + √5)/2 ≈ 1.618, not " + tau);
    }
    for (double bad : new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertRefused(() -> admm.withMu(bad), "μ must be finite and above 0");
      assertRefused(() -> Penalty.bridge(bad), "p must be in (0, 1]");
      assertRefused(() -> Penalty.fraction(bad), "α must be finite and above 0");
      assertRefused(() -> Penalty.logistic(bad), "α must be finite and above 0");
      assertRefused(() -> Penalty.mcp(bad), "α must be finite and above 0");
      assertRefused(() -> new GaussianBlur(bad, 2, 2, 1), "σ must be finite and above 0");
    }
    assertRefused(() -> Penalty.bridge(1.5), "in (0, 1], not 1.5");
    assertRefused(() -> Penalty.scad(2), "above 2, not 2.0");
    assertRefused(() -> Palm.defaults().withTau(1), "use nonconvex-admm");
    assertRefused(
        () -> admm.withBlur(new GaussianBlur(1, 4, 4, 1)).solve(distributed(planted(20, 8, 0))),
        "do not fit a matrix of 20 rows");
  }

  private static void assertRefused(ThrowingCallable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
  }

  /** 0.3, with a bright entry in every tenth place, and a share of gaps. */
  private static RealMatrix planted(int rows, int columns, double missing) {
    Random random = new Random(1);
    RealMatrix d = MatrixUtils.createRealMatrix(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double value = (3 * i + j) % 10 == 0 ? 0.8 + 0.2 * random.nextDouble() : 0.3;
        d.setEntry(i, j, random.nextDouble() < missing ? Double.NaN : value);
      }
    }
    return d;
  }

  /** The frames in reverse order. */
  private record Reversal() implements LinearMap {
    @Override
    public Matrix apply(Matrix x) {
      int n = x.columns();
      return Matrix.rowwise(
          n,
          (tile, out) -> {
            for (int i = 0; i < tile.rows() * n; i++) {
              out[i] = tile.input(0)[i / n * n + n - 1 - i % n];
            }
          },
          x);
    }

    @Override
    public Matrix adjoint(Matrix y) {
      return apply(y);
    }

    @Override
    public double largestEigenvalue() {
      return 1;
    }

    @Override
    public boolean orthogonal() {
      return true;
    }
  }
}
