package org.sparkrpca.solvers.nonconvex;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.svd.SvdMethod;
import org.sparkrpca.testing.Reference;

/** A small random problem (1.1), as the solvers take it and as dense matrices. */
final class Instance {
  static final Frames FRAMES = new Frames(4, 5, 1);
  static final int PIXELS = 20;
  static final int COUNT = 9;
  static final double SIGMA = 0.5;

  enum Psi {
    COLUMNS,
    NORM,
    BALL
  }

  enum Seen {
    ALL,
    SOME,
    BLURRED
  }

  /**
   * Which of B and C are not the identity. MIXED makes both a user's map that is not orthogonal.
   */
  enum Maps {
    NONE,
    DCT,
    MIXED
  }

  final Phi phi;
  final RealMatrix h;
  final RealMatrix b;
  final RealMatrix c;

  /** With NaN where missing. */
  final RealMatrix data;

  private final Psi psi;
  private final Seen seen;
  private final Maps maps;

  Instance(Phi.Kind kind, Psi psi, Seen seen, Maps maps, long seed) {
    this.psi = psi;
    this.seen = seen;
    this.maps = maps;
    Random random = new Random(seed);
    phi = Phi.of(kind, 0.12, 0.4 + 0.3 * random.nextDouble());
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(PIXELS);
    h = seen == Seen.BLURRED ? Naive.blur(SIGMA, FRAMES) : identity;
    b = maps == Maps.MIXED ? mixing(random) : identity;
    c = maps == Maps.MIXED ? mixing(random) : maps == Maps.DCT ? Naive.dct(FRAMES) : identity;

    RealMatrix noise = Reference.gaussian(PIXELS, COUNT, random);
    RealMatrix l = Naive.map(Naive.identicalColumns(noise, 0.5), x -> x + 0.5);
    RealMatrix s = noise.scalarMultiply(0.02);
    // More outliers in a row would let L and S trade it along a nearly flat valley, very slowly.
    for (int i = 0; i < PIXELS; i += 2) {
      s.setEntry(i, random.nextInt(COUNT), 0.4 + 0.4 * random.nextDouble());
    }
    data =
        Naive.map(
            h.multiply(b.multiply(l).add(c.multiply(s))),
            x -> seen == Seen.SOME && random.nextDouble() < 0.15 ? Double.NaN : x);
  }

  /** In several panels, whichever way the solver stores it. */
  Matrix matrix(Engine engine) {
    return seen == Seen.BLURRED || maps != Maps.NONE
        ? Matrix.of(engine, data.transpose().getData(), new Layout(COUNT, PIXELS, 5)).transpose()
        : Matrix.of(engine, data.getData(), new Layout(PIXELS, COUNT, 12));
  }

  NonconvexSolver configure(NonconvexSolver solver) {
    NonconvexSolver plain =
        solver
            .withPenalty(phi.penalty())
            .withMu(phi.mu())
            .withSvd(SvdMethod.GRAM)
            .withLowRankTerm(
                switch (psi) {
                  case COLUMNS -> LowRankTerm.identicalColumns(0.8);
                  case NORM -> LowRankTerm.nuclearNorm(0.3);
                  case BALL -> LowRankTerm.nuclearBall(7);
                });
    NonconvexSolver sensed =
        seen == Seen.BLURRED ? plain.withBlur(new GaussianBlur(SIGMA, 4, 5, 1)) : plain;
    return switch (maps) {
      case NONE -> sensed;
      case DCT -> sensed.withSparseMap(LinearMap.dct(4, 5, 1));
      case MIXED -> sensed.withLowRankMap(new Dictionary(b)).withSparseMap(new Dictionary(c));
    };
  }

  RealMatrix scene(RealMatrix l, RealMatrix s) {
    return b.multiply(l).add(c.multiply(s));
  }

  /** A(Z) − D. */
  RealMatrix misfit(RealMatrix z) {
    return Naive.map(h.multiply(z).subtract(data), x -> Double.isNaN(x) ? 0 : x);
  }

  /** A*(A(Z) − D). */
  RealMatrix gradient(RealMatrix z) {
    return h.transpose().multiply(misfit(z));
  }

  RealMatrix proxOfPsi(RealMatrix m, double step) {
    return switch (psi) {
      case COLUMNS -> Naive.identicalColumns(m, 0.8);
      case NORM -> Reference.svt(m, 0.3 * step);
      case BALL -> Naive.nuclearBall(m, 7);
    };
  }

  /** Ψ(L) + Φ(S) + ½‖D − A(Z)‖², which is infinite if L breaks its constraint. */
  double objective(RealMatrix l, RealMatrix s, RealMatrix z) {
    boolean feasible = Reference.distance(l.getData(), proxOfPsi(l, 0)) < 1e-9;
    double ofL = psi == Psi.NORM ? 0.3 * Naive.nuclearNorm(l) : 0;
    return (feasible ? ofL : Double.POSITIVE_INFINITY)
        + Naive.sum(Naive.map(s, phi::at))
        + Math.pow(misfit(z).getFrobeniusNorm(), 2) / 2;
  }

  private static RealMatrix mixing(Random random) {
    return Reference.gaussian(PIXELS, PIXELS, random)
        .scalarMultiply(0.04)
        .add(MatrixUtils.createRealIdentityMatrix(PIXELS).scalarMultiply(1.2));
  }

  /** X ↦ M·X, written with the public interface alone, as a user would. */
  record Dictionary(Dense m, double largestEigenvalue) implements LinearMap {
    Dictionary(RealMatrix m) {
      this(
          new Dense(
              PIXELS, PIXELS, Arrays.stream(m.getData()).flatMapToDouble(Arrays::stream).toArray()),
          Math.pow(Reference.svd(m).values()[0], 2));
    }

    @Override
    public Matrix apply(Matrix x) {
      return x.transpose().times(m.transpose()).transpose();
    }

    @Override
    public Matrix adjoint(Matrix y) {
      return y.transpose().times(m).transpose();
    }

    @Override
    public boolean byFrame() {
      return true;
    }
  }
}
