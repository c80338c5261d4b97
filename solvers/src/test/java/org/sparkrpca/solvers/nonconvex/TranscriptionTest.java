package org.sparkrpca.solvers.nonconvex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.nonconvex.Instance.Maps;
import org.sparkrpca.solvers.nonconvex.Instance.Psi;
import org.sparkrpca.solvers.nonconvex.Instance.Seen;
import org.sparkrpca.testing.Reference;

/** Whole runs against dense transcriptions of §5.1: the start, each step, β and the stop. */
class TranscriptionTest {
  @Property(seed = "1", tries = 60)
  void admmFollowsThePaper(@ForAll Phi.Kind kind, @ForAll boolean blurred, @ForAll long seed) {
    Instance in = instance(kind, blurred, seed);
    double tau = new double[] {0.8, 1, 1.6}[Math.floorMod(seed, 3)];
    RealMatrix normal = in.h.transpose().multiply(in.h);
    double[] eigenvalues = Reference.svd(normal).values();
    double bar = Beta.threshold(tau, eigenvalues[eigenvalues.length - 1], eigenvalues[0]);

    RealMatrix l = in.proxOfPsi(in.data, 1);
    RealMatrix s = l.scalarMultiply(0);
    RealMatrix z = l;
    RealMatrix y = in.gradient(z).scalarMultiply(-1);
    double beta = 0.6 * bar;
    double lastChange = Double.NaN;
    int stalls = 0;
    int k = 0;
    for (boolean done = false; !done; ) {
      k++;
      RealMatrix target = z.add(y.scalarMultiply(1 / beta));
      RealMatrix l1 = in.proxOfPsi(target.subtract(s), 1 / beta);
      RealMatrix s1 = proxOfPhi(in, target.subtract(l1), 1 / beta);
      RealMatrix system =
          normal.add(MatrixUtils.createRealIdentityMatrix(Instance.PIXELS).scalarMultiply(beta));
      RealMatrix right =
          in.h.transpose().multiply(in.data).subtract(y).add(l1.add(s1).scalarMultiply(beta));
      RealMatrix z1 = new LUDecomposition(system).getSolver().solve(right);
      RealMatrix y1 = y.subtract(l1.add(s1).subtract(z1).scalarMultiply(tau * beta));

      double change = norms(l1.subtract(l), z1.subtract(z));
      stalls += change > 0.99 * lastChange ? 1 : 0;
      beta *= beta <= 1.01 * bar && stalls >= 0.3 * k ? 1.1 : 1;
      done =
          change / (norms(l1, z1) + 1) < (blurred ? 5e-3 : 1e-4)
              && norms(s1.subtract(s), y1.subtract(y)) / (norms(s1, y1) + 1)
                  < (blurred ? 1e-2 : 5e-3);
      lastChange = change;
      l = l1;
      s = s1;
      z = z1;
      y = y1;
    }
    NonconvexSolver solver = in.configure(NonconvexAdmm.defaults()).withTau(tau);
    try (Decomposition result = solver.solve(in.matrix(Engine.inMemory()))) {
      assertSame(result, k, l, s);
      assertThat((double) result.parameters().get("beta")).isCloseTo(beta, within(1e-9));
    }
  }

  @Property(seed = "2", tries = 30)
  void palmFollowsThePaper(@ForAll Phi.Kind kind, @ForAll boolean blurred, @ForAll long seed) {
    Instance in = instance(kind, blurred, seed);
    RealMatrix l = in.proxOfPsi(in.data, 1);
    RealMatrix s = l.scalarMultiply(0);
    int k = 0;
    for (boolean done = false; !done; ) {
      k++;
      RealMatrix l1 = in.proxOfPsi(l.subtract(in.gradient(l.add(s)).scalarMultiply(0.99)), 0.99);
      RealMatrix s1 = proxOfPhi(in, s.subtract(in.gradient(l1.add(s)).scalarMultiply(0.99)), 0.99);
      done = norms(l1.subtract(l), s1.subtract(s)) / (norms(l1, s1) + 1) < (blurred ? 3e-3 : 1e-4);
      l = l1;
      s = s1;
    }
    try (Decomposition result = in.configure(Palm.defaults()).solve(in.matrix(Engine.inMemory()))) {
      assertSame(result, k, l, s);
    }
  }

  @Example
  void betaGrowsWhileStepsStallAndStopsJustPastTheThreshold() {
    Beta settling = Beta.adaptive(10);
    Beta stalling = Beta.adaptive(10);
    for (int k = 1; k <= 30; k++) {
      settling = settling.after(Math.pow(0.9, k), 1);
      stalling = stalling.after(1, 1);
    }
    assertThat(settling.value()).isEqualTo(6);
    assertThat(stalling.value()).isCloseTo(6 * Math.pow(1.1, 6), within(1e-12));
    assertThat(settling.after(0, 2e10).value()).isCloseTo(6.6, within(1e-12));
    assertThat(Beta.fixed(3).after(1, 2e10).value()).isEqualTo(3);
  }

  private static Instance instance(Phi.Kind kind, boolean blurred, long seed) {
    return new Instance(kind, Psi.COLUMNS, blurred ? Seen.BLURRED : Seen.ALL, Maps.NONE, seed);
  }

  private static RealMatrix proxOfPhi(Instance in, RealMatrix m, double step) {
    return Naive.map(m, in.phi.penalty().prox(in.phi.mu(), step)::apply);
  }

  private static double norms(RealMatrix a, RealMatrix b) {
    return a.getFrobeniusNorm() + b.getFrobeniusNorm();
  }

  private static void assertSame(Decomposition result, int iterations, RealMatrix l, RealMatrix s) {
    assertThat(result.iterations()).isEqualTo(iterations);
    assertThat(Reference.distance(result.lowRank().toArray(), l)).isLessThan(1e-8);
    assertThat(Reference.distance(result.sparse().toArray(), s)).isLessThan(1e-8);
  }
}
