package org.sparkrpca.solvers.nonconvex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.sparkrpca.linalg.matrix.Formula;

class PenaltyTest {
  private static final int GRID = 2000;

  /** Steps and weights span decades, so that every convex and nonconvex case occurs. */
  @Property(seed = "1", tries = 900)
  void proximalMapIsNoWorseThanAFineGrid(@ForAll Phi.Kind kind, @ForAll long seed) {
    Random random = new Random(seed);
    double mu = Math.pow(10, -3 * random.nextDouble());
    double step = Math.pow(10, 2.5 * random.nextDouble() - 1);
    Phi phi = Phi.of(kind, mu, 0.01 + 0.98 * random.nextDouble());
    Formula.Of1 prox = phi.penalty().prox(mu, step);

    // A wrong threshold shows only near the threshold.
    double threshold = threshold(prox);
    double reach = 8 * threshold;
    double[] costs =
        IntStream.rangeClosed(0, GRID).mapToDouble(i -> step * phi.at(reach * i / GRID)).toArray();
    double[] multiples = {0.3, 0.99, 0.9999, 1.0001, 1.01, 1.2, 1.5, 2, 8 * random.nextDouble()};
    for (double multiple : multiples) {
      double a = multiple * threshold;
      double best = Double.POSITIVE_INFINITY;
      for (int i = 0; i <= GRID; i++) {
        double distance = reach * i / GRID - a;
        best = Math.min(best, costs[i] + distance * distance / 2);
      }
      double x = prox.apply(a);
      assertThat(step * phi.at(x) + (x - a) * (x - a) / 2)
          .as("%s at %s times the threshold", kind, multiple)
          .isLessThanOrEqualTo(best * (1 + 1e-9));
      assertThat(prox.apply(-a)).isCloseTo(-x, within(0.0));
      if (x != 0) {
        assertThat(x + step * mu * phi.slope().applyAsDouble(x)).isCloseTo(a, within(1e-11 * a));
      }
    }
  }

  @Property(seed = "2", tries = 300)
  void valueFollowsTheDefinition(@ForAll Phi.Kind kind, @ForAll long seed) {
    Random random = new Random(seed);
    Phi phi = Phi.of(kind, 0.2, 0.01 + 0.98 * random.nextDouble());
    double t = random.nextGaussian();
    assertThat(phi.penalty().value(0.2).apply(t)).isCloseTo(phi.at(t), within(1e-14));
    assertThat(phi.penalty().value(0.2).apply(0)).isZero();
  }

  @Property(seed = "3")
  void entriesFarAboveTheThresholdAreKept(@ForAll Phi.Kind kind) {
    Formula.Of1 prox = Phi.of(kind, 1e-5, 0.7).penalty().prox(1e-5, 1);
    for (double a : new double[] {1e6, 1e30, 1e60}) {
      assertThat(prox.apply(a)).isCloseTo(a, within(1e-9 * a));
    }
  }

  @Example
  void trisectionMatchesTheTrigonometricFunctions() {
    for (int i = -1000; i <= 1000; i++) {
      double z = i / 1000.0;
      assertThat(Trisection.cosine(z)).isCloseTo(Math.cos(Math.acos(z) / 3), within(1e-15));
    }
  }

  private static double threshold(Formula.Of1 prox) {
    double low = 0;
    double high = 1e4;
    for (int i = 0; i < 70; i++) {
      double middle = (low + high) / 2;
      if (prox.apply(middle) == 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
