package org.sparkrpca.solvers.planted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.testing.LocalSpark;
import org.sparkrpca.testing.Reference;

class RandomProblemTest {
  @Test
  void aSeedGivesTheSameBitsOnAnyEngineAndCut() {
    RandomProblem problem = new RandomProblem(50, 37, 9, 0.1, Outliers.GROSS, 30, 0.8, 4);
    RandomProblem other = new RandomProblem(50, 37, 9, 0.1, Outliers.GROSS, 30, 0.8, 5);
    double[][] whole = problem.on(Engine.inMemory()).data().toArray();

    assertThat(Arrays.deepEquals(problem.on(LocalSpark.engine(), 7).data().toArray(), whole))
        .isTrue();
    assertThat(Arrays.deepEquals(other.on(Engine.inMemory()).data().toArray(), whole)).isFalse();
  }

  @ParameterizedTest
  @EnumSource(Outliers.class)
  void hasTheRankSharesAndSignalToNoiseRatioAskedFor(Outliers outliers) {
    Planted truth =
        new RandomProblem(600, 100, 20, 0.1, outliers, 45, 0.8, 1).on(Engine.inMemory());
    Matrix signal = truth.lowRank().plus(truth.sparse()).plus(truth.data().times(0)).zeroFilled();
    double noise = truth.data().zeroFilled().minus(signal).norm();
    double[] sigma = Reference.svd(Reference.matrix(truth.lowRank().toArray())).values();

    assertThat(20 * Math.log10(signal.norm() / noise)).isCloseTo(45, within(0.3));
    assertThat(share(truth.data().observed())).isCloseTo(0.8, within(0.01));
    assertThat(share(truth.sparse().map(x -> x == 0 ? 0 : 1))).isCloseTo(0.08, within(0.005));
    assertThat(Arrays.stream(sigma).filter(value -> value > 1e-9).count()).isEqualTo(20);
  }

  @Test
  void theNoiseIsThatOfThePapersTables() {
    assertThat(new RandomProblem(500, 500, 25, 0.05, Outliers.MATCHED, 45, 1, 0).noise())
        .isCloseTo(2.9e-2, within(5e-4));
    assertThat(new RandomProblem(500, 500, 50, 0.1, Outliers.GROSS, 45, 1, 0).noise())
        .isCloseTo(0.1101, within(5e-5));
  }

  private static double share(Matrix indicator) {
    return new Pass().sum(indicator).get() / indicator.layout().entries();
  }
}
