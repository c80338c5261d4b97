package org.sparkrpca.solvers.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.convex.Admip;
import org.sparkrpca.testing.Reference;

/** Models are fitted on planted rows, and judged on further rows from the same source. */
class RowModelTest {
  private static final Auto TABLE = Auto.defaults().withKind(Auto.Kind.TABLE);

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "auto, 300, 30",
    "auto, 40, 120",
    "table, 300, 30",
    "admip, 200, 60",
    "admip, 60, 200"
  })
  void spikesAndGapsDoNotDragTheFit(String name, int rows, int columns) {
    double[][] truth = planted(rows + 50, columns, 2);
    Solver<?> solver =
        name.equals("auto") ? Auto.defaults() : name.equals("table") ? TABLE : Admip.defaults();
    RowModel model = fit(damaged(truth, rows, 0), solver);

    for (int i = rows; i < truth.length; i++) {
      double[] row = truth[i].clone();
      double[] spikes = new double[columns];
      for (int k = 0; k < 3; k++) {
        int j = (i + 7 * k) % columns;
        spikes[j] = Math.pow(-1000, k);
        row[j] += spikes[j];
        row[(j + 1) % columns] = Double.NaN;
      }
      RowSplit split = model.split(row);
      assertThat(split.lowRank()).containsExactly(truth[i], within(1e-3));
      assertThat(split.sparse()).containsExactly(spikes, within(1e-3));
    }
  }

  /** Huber's fit alone follows the first entry, which outweighs all the others together. */
  @Test
  void anInfluentialEntryIsBlamedForItsOwnSpike() {
    double[] ones = {1, 1, 1, 1, 1};
    Dense basis = new Dense(5, 1, new double[] {1000, 100, 100, 100, 100});
    RowModel model = new RowModel(new double[5], basis, ones, 4);

    RowSplit split = model.split(new double[] {1500, 100, 100, 100, 100});

    assertThat(split.sparse()).containsExactly(new double[] {500, 0, 0, 0, 0}, within(0.1));
  }

  /** For normal scores and noise, E[z | x] = w·x/(w² + σ²). */
  @Test
  void whatARowLeavesOpenIsSettledByTheTrainingRows() {
    Dense basis = new Dense(2, 2, new double[] {3, 0, 4, 5});
    RowModel model = new RowModel(new double[] {10, 20}, basis, new double[] {2, 2}, 4);

    double z = 3 * 2.0 / (9 + 4);
    RowSplit split = model.split(new double[] {12, Double.NaN});
    assertThat(split.scores()).containsExactly(new double[] {z, 0}, within(1e-6));
    assertThat(split.lowRank())
        .containsExactly(new double[] {10 + 3 * z, 20 + 4 * z}, within(1e-6));
    assertThat(model.split(new double[] {Double.NaN, Double.NaN}).lowRank())
        .containsExactly(10, 20);
  }

  @Test
  void scoresAreStandardAndFalseAlarmsRareInAnyUnits() {
    double[][] rows = damaged(planted(3000, 20, 3), 3000, 0.1);
    double[][] clean = damaged(planted(3000, 20, 3), 0, 0.1);
    for (double[][] table : new double[][][] {rows, clean}) {
      for (double[] row : table) {
        Arrays.setAll(row, j -> (row[j] + 1000) * Math.pow(10, j % 7 - 3));
      }
    }
    RowModel model = fit(rows, TABLE);

    double[][] scores = new double[clean.length][];
    Arrays.setAll(scores, i -> model.split(clean[i]).scores());
    RealMatrix covariance = new Covariance(scores).getCovarianceMatrix();
    for (int k = 0; k < 3; k++) {
      double[] unit = new double[model.rank()];
      unit[k] = 1;
      assertThat(covariance.getRow(k)).containsExactly(unit, within(0.05));
    }
    // Of 60,000 normal entries, 4 are due.
    assertThat(Arrays.stream(clean).filter(row -> model.split(row).anomalyScore() > 4).count())
        .isLessThan(15);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200})
  void aColumnThatWasNeverObservedIsIgnored(int count) {
    double[][] truth = planted(count + 1, 40, 1);
    double[][] rows = damaged(truth, count, 0);
    Arrays.stream(rows).forEach(row -> row[5] = Double.NaN);

    RowSplit split = fit(rows, Auto.defaults()).split(truth[count]);

    assertThat(split.lowRank()[5]).isNaN();
    assertThat(split.lowRank()[6]).isCloseTo(truth[count][6], within(1e-4));
    assertThat(split.sparse()[5]).isZero();
  }

  @Test
  void noiseAloneGivesAModelWithoutABasis() {
    RowModel model = fit(Reference.gaussian(300, 10, random).getData(), Auto.defaults());
    double[] row = new double[10];
    row[3] = 9;

    assertThat(model.rank()).isZero();
    assertThat(model.split(row).sparse()).containsExactly(row);
  }

  @Test
  void unfitRowsAreRefused() {
    RowModel model = new RowModel(new double[2], Dense.zeros(2, 0), new double[] {1, 1}, 4);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.split(new double[3]))
        .withMessageContainingAll("3 entries", "rows of 2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.split(new double[] {0, Double.POSITIVE_INFINITY}))
        .withMessageContainingAll("Entry 1", "infinite");
  }

  private static RowModel fit(double[][] rows, Solver<?> solver) {
    Matrix data = Matrix.of(Engine.inMemory(), rows);
    try (Decomposition result = solver.solve(data)) {
      return RowModel.of(data, result, Noise.of(data, result, false));
    }
  }

  /** The same for the same shape. */
  private static double[][] planted(int rows, int columns, int rank) {
    Random source = new Random(0);
    return Reference.gaussian(rows, rank, source)
        .multiply(Reference.gaussian(rank, columns, source))
        .getData();
  }

  /** The first rows with noise and 2 % outliers; or, for a count of 0, all with noise only. */
  private double[][] damaged(double[][] truth, int count, double noise) {
    double[][] rows = new double[count == 0 ? truth.length : count][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] =
          Arrays.stream(truth[i])
              .map(x -> x + noise * random.nextGaussian())
              .map(x -> count > 0 && random.nextInt(50) == 0 ? x + 10 : x)
              .toArray();
    }
    return rows;
  }
}
