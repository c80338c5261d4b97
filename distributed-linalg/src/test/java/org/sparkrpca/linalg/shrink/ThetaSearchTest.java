package org.sparkrpca.linalg.shrink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.testing.LocalSpark;

class ThetaSearchTest {
  private static final double PERCENT_1E_12 = 1e-10;

  enum Kind {
    GAUSSIAN,
    HEAVY_TAILED,
    MOSTLY_ZERO,
    TIES,
    ALL_EQUAL
  }

  private static double[][] draw(Kind kind, int rows, int columns, double scale, Random random) {
    DoubleSupplier entry =
        switch (kind) {
          case GAUSSIAN -> random::nextGaussian;
          case HEAVY_TAILED -> () -> Math.exp(4 * random.nextGaussian());
          case MOSTLY_ZERO -> () -> random.nextInt(300) == 0 ? random.nextGaussian() : 0;
          case TIES -> () -> random.nextInt(7) - 3;
          case ALL_EQUAL -> () -> -1;
        };
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      Arrays.setAll(row, j -> scale * entry.getAsDouble());
    }
    entries[0][0] = scale;
    return entries;
  }

  @Property(seed = "21", tries = 400)
  void matchesAFullSort(@ForAll Kind kind, @ForAll boolean crowded, @ForAll long seed) {
    Random random = new Random(seed);
    double scale = Math.pow(10, random.nextInt(19) - 9);
    double[][] r = draw(kind, 1 + random.nextInt(90), 1 + random.nextInt(40), scale, random);
    double delta = norm(r) * Math.pow(10, -0.01 - 4 * Math.pow(random.nextDouble(), 3));
    double floor = random.nextInt(4) == 0 ? 0 : scale * Math.pow(10, 3 * random.nextDouble() - 2);

    double t =
        ThetaSearch.threshold(cut(Engine.inMemory(), r), delta, floor, crowded ? 2 : 1 << 18);

    assertThat(t).isCloseTo(byFullSort(r, delta, floor), withinPercentage(PERCENT_1E_12));
  }

  @Test
  void findsAThresholdThatIsItselfAMillionfoldTie() {
    double[][] r = draw(Kind.TIES, 2000, 1000, 1, new Random(1));
    double clipped = cut(Engine.inMemory(), r).clip(2).norm();

    double t = ThetaSearch.threshold(cut(Engine.inMemory(), r), (1 - 0.5 / 2) * clipped, 0.5);

    assertThat(t).isCloseTo(2, withinPercentage(PERCENT_1E_12));
  }

  /** The first of a run of entries, and every 17th after it, is what the sample sees. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.1, 10})
  void aMisleadingSampleChangesNothing(double sampledFactor) {
    double[][] r = draw(Kind.GAUSSIAN, 2100, 1024, 1, new Random(3));
    for (double[] row : r) {
      for (int j = 0; j < row.length; j += Bracket.STRIDE) {
        row[j] *= sampledFactor;
      }
    }

    assertThat(ThetaSearch.threshold(cut(Engine.inMemory(), r), 900, 0.3))
        .isCloseTo(byFullSort(r, 900, 0.3), withinPercentage(PERCENT_1E_12));
  }

  @Test
  void matchesAFullSortOnSpark() {
    double[][] r = draw(Kind.GAUSSIAN, 300, 100, 1, new Random(2));

    assertThat(ThetaSearch.threshold(cut(LocalSpark.engine(), r), 50, 0.3))
        .isCloseTo(byFullSort(r, 50, 0.3), withinPercentage(PERCENT_1E_12));
  }

  @Test
  void theEndsOfTheRange() {
    Matrix r = Matrix.of(Engine.inMemory(), new double[][] {{3, -4}});

    assertThat(ThetaSearch.threshold(r, 0, 0.25)).isEqualTo(0.25);
    assertThat(ThetaSearch.threshold(r, 5.1, 0.25)).isInfinite();
    assertThat(ThetaSearch.threshold(r.times(0), 1, 0)).isInfinite();
  }

  @Property(seed = "22", tries = 200)
  void orderStatisticsMatchAFullSort(@ForAll Kind kind, @ForAll long seed) {
    Random random = new Random(seed);
    double[][] r = draw(kind, 1 + random.nextInt(90), 1 + random.nextInt(40), 1, random);
    double[] sorted = sortedMagnitudes(r);
    int k = 1 + random.nextInt(sorted.length);
    double guess = Math.pow(10, random.nextInt(9) - 4);

    assertThat(OrderStatistic.largest(cut(Engine.inMemory(), r), k, guess))
        .isEqualTo(sorted[sorted.length - k]);
  }

  /** The paper's Fig. 4.2 in its own variable θ, with ξ = 1 and ρ = 1/floor. */
  private static double byFullSort(double[][] r, double delta, double floor) {
    double[] a = sortedMagnitudes(r);
    int kept = 0;
    double squares = 0;
    for (double next : a) {
      double phi = (1 - floor / next) * Math.sqrt(squares + (a.length - kept) * next * next);
      if (next > floor && phi > delta) {
        break;
      }
      squares += next * next;
      kept++;
    }
    double below = Arrays.stream(a, 0, kept).map(x -> x * x).sum();
    int clipped = a.length - kept;
    UnivariateFunction excess =
        theta ->
            Math.sqrt(below / Math.pow(1 + theta * floor, 2) + clipped / (theta * theta)) - delta;
    double theta =
        clipped == 0
            ? (Math.sqrt(below) / delta - 1) / floor
            : new BrentSolver(1e-16, 0, 0)
                .solve(
                    1000,
                    excess,
                    0.5 * Math.sqrt(clipped) / delta,
                    2 * Math.sqrt(a.length) / delta);
    return floor + 1 / theta;
  }

  private static double[] sortedMagnitudes(double[][] r) {
    return Arrays.stream(r).flatMapToDouble(Arrays::stream).map(Math::abs).sorted().toArray();
  }

  private static double norm(double[][] r) {
    return Math.sqrt(Arrays.stream(sortedMagnitudes(r)).map(x -> x * x).sum());
  }

  private static Matrix cut(Engine engine, double[][] r) {
    return Matrix.of(engine, r, new Layout(r.length, r[0].length, r.length / 3 + 1));
  }
}
