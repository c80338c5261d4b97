package org.sparkrpca.solvers.convex;

import static org.sparkrpca.solvers.convex.Naive.gradient;
import static org.sparkrpca.solvers.convex.Naive.l1;
import static org.sparkrpca.solvers.convex.Naive.map;
import static org.sparkrpca.solvers.convex.Naive.mix;
import static org.sparkrpca.solvers.convex.Naive.soft;
import static org.sparkrpca.solvers.convex.Naive.spectralNorm;
import static org.sparkrpca.testing.Reference.svt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.RealMatrix;
import org.sparkrpca.solvers.convex.Naive.Pair;
import org.sparkrpca.testing.Reference;

/**
 * Each algorithm as its paper prints it, in the paper's letters, with dense matrices and full SVDs.
 * Where a paper's L is only nearly of low rank, its low-rank part is listed, as the solvers do.
 */
final class Transcriptions {
  private final Naive p;
  private final RealMatrix d;
  private final int steps;
  private final List<Pair> iterates = new ArrayList<>();

  private Transcriptions(Naive problem, int steps) {
    this.p = problem;
    this.d = problem.d;
    this.steps = steps;
  }

  static List<Pair> of(String solver, Case problem, int steps) {
    Transcriptions run = new Transcriptions(new Naive(problem), steps);
    double norm = spectralNorm(run.d);
    switch (solver) {
      case "admip" -> run.admip(1.25 / norm, 1.25);
      case "admm" -> run.admip(0.5 * l1(run.p.omega) / l1(run.d), 1);
      case "asalm" -> run.asalm();
      case "iadm" -> run.adm(run.d, 0.8 * norm, 2 / 3.0, Double.POSITIVE_INFINITY);
      case "eadm" -> {
        RealMatrix signs = map(run.d, Math::signum);
        run.adm(signs, 2 * spectralNorm(signs), 1 / 6.0, 1e-6);
      }
      case "alm" -> run.alm(0.8 * norm, 1e-6);
      case "pspg" -> run.pspg(0.8 * norm);
      case "nesterov" -> run.nesterov(1e-3 * norm);
      case "tseng" -> run.tseng(1e-3 * norm);
      case "alm-s" -> run.almS(1e-3 * norm);
      default -> throw new AssertionError("No transcription of " + solver);
    }
    return run.iterates;
  }

  private void admip(double rho0, double kappa) {
    RealMatrix z = p.zero;
    RealMatrix y = p.zero;
    double rho = rho0;
    for (int k = 0; k < steps; k++) {
      RealMatrix l = svt(mix(1, z, -1 / rho, y), 1 / rho);
      Pair next = p.nonSmoothStep(mix(1, l, 1 / rho, y), p.xi, rho);
      z = next.x();
      y = mix(1, y, rho, l.subtract(z));
      rho = k == 0 ? rho : Math.min(kappa * rho, 1000 * rho0 + k);
      iterates.add(new Pair(l, next.s()));
    }
  }

  private void asalm() {
    double beta = 0.1 * l1(p.omega) / l1(d);
    RealMatrix l = p.zero;
    RealMatrix s = p.zero;
    RealMatrix lambda = p.zero;
    for (int k = 0; k < steps; k++) {
      RealMatrix b = mix(1, d, 1 / beta, lambda);
      RealMatrix n = b.subtract(l).subtract(s);
      double shrinkage = Math.min(1, p.delta / p.project(n).getFrobeniusNorm());
      RealMatrix z = p.splice(n.scalarMultiply(shrinkage), n);
      s = soft(b.subtract(l).subtract(z), p.xi / beta);
      l = svt(b.subtract(s).subtract(z), 1 / beta);
      lambda = mix(1, lambda, -beta, l.add(s).add(z).subtract(d));
      iterates.add(new Pair(l, s));
    }
  }

  /** (3.2), which is (3.3) when the inner loop ends at once. */
  private void adm(RealMatrix direction, double rho0, double eta, double innerTolerance) {
    double largest =
        Arrays.stream(direction.getData())
            .flatMapToDouble(Arrays::stream)
            .map(Math::abs)
            .max()
            .orElseThrow();
    RealMatrix lambda =
        direction.scalarMultiply(1 / Math.max(spectralNorm(direction), largest / p.xi));
    RealMatrix l = p.zero;
    RealMatrix s = p.zero;
    double rho = rho0;
    for (int k = 0; k < steps; k++) {
      RealMatrix nextL = svt(mix(1, d, rho, lambda).subtract(s), rho);
      RealMatrix b = mix(1, d, rho, lambda).subtract(nextL);
      RealMatrix nextS = p.splice(soft(b, rho * p.xi), b);
      double change =
          Math.max(nextL.subtract(l).getFrobeniusNorm(), nextS.subtract(s).getFrobeniusNorm());
      l = nextL;
      s = nextS;
      if (change <= innerTolerance * d.getFrobeniusNorm()) {
        lambda = mix(1, lambda, -1 / rho, l.add(s).subtract(d));
        rho *= eta;
      }
      iterates.add(new Pair(l, p.project(s)));
    }
  }

  private void alm(double rho0, double mu) {
    RealMatrix s = p.zero;
    for (int k = 0; k < steps; k++) {
      double rho = rho0 * Math.pow(2 / 3.0, k);
      RealMatrix z = p.project(map(s, x -> Math.signum(x) * Math.min(Math.abs(x) / mu, p.xi)));
      Reference.Svd m = Reference.svd(mix(rho, z, -1, s).add(d));
      RealMatrix l = m.mapped(sigma -> sigma - rho * sigma / Math.max(sigma, rho + mu));
      // W_μ(L) from the singular values of L, which a second SVD would blur by ε/μ.
      RealMatrix w = m.mapped(sigma -> Math.min(sigma / (rho + mu), 1));
      RealMatrix b = mix(rho, w, -1, l).add(d);
      RealMatrix shrunk =
          map(
              b,
              x ->
                  Math.signum(x)
                      * Math.max(mu / (mu + rho) * Math.abs(x), Math.abs(x) - rho * p.xi));
      s = p.splice(shrunk, b);
      iterates.add(new Pair(svt(l, mu), p.project(s)));
    }
  }

  private void pspg(double mu0) {
    RealMatrix y = p.zero;
    RealMatrix l = p.zero;
    double t = 1;
    for (int k = 0; k < steps; k++) {
      double mu = mu0 * Math.pow(2 / 3.0, k);
      RealMatrix q = mix(1, y, -mu, gradient(y, mu));
      Pair next = p.nonSmoothStep(q, p.xi, 1 / mu);
      double nextT = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
      y = mix(1, next.x(), (t - 1) / nextT, next.x().subtract(l));
      l = next.x();
      t = nextT;
      iterates.add(new Pair(q, next.s()));
    }
  }

  private void nesterov(double mu) {
    double lipschitz = 2 / mu;
    Pair current = new Pair(p.zero, d);
    RealMatrix sumX = p.zero;
    RealMatrix sumS = p.zero;
    for (int k = 0; k < steps; k++) {
      RealMatrix x = current.x();
      RealMatrix gx = gradient(x, mu);
      RealMatrix gs = p.project(map(current.s(), v -> p.xi * Math.max(-1, Math.min(1, v / mu))));
      Pair y = onChi(mix(1, x, -1 / lipschitz, gx), mix(1, current.s(), -1 / lipschitz, gs));
      sumX = mix(1, sumX, (k + 1) / 2.0, gx);
      sumS = mix(1, sumS, (k + 1) / 2.0, gs);
      Pair z = onChi(sumX.scalarMultiply(-1 / lipschitz), mix(1, d, -1 / lipschitz, sumS));
      current = average((k + 1.0) / (k + 3), y, 2.0 / (k + 3), z);
      iterates.add(new Pair(svt(x, mu), p.project(current.s())));
    }
  }

  private Pair onChi(RealMatrix x, RealMatrix s) {
    RealMatrix e = x.add(s).subtract(d);
    double norm = e.getFrobeniusNorm();
    double part = norm <= p.delta ? 0 : (1 - p.delta / norm) / 2;
    return new Pair(mix(1, x, -part, e), mix(1, s, -part, e));
  }

  private void tseng(double mu) {
    Pair current = new Pair(p.zero, d);
    Pair z = current;
    RealMatrix gradients = p.zero;
    double weights = 0;
    for (int k = 0; k < steps; k++) {
      RealMatrix y = average(k / (k + 2.0), current, 2.0 / (k + 2), z).x();
      gradients = mix(1, gradients, (k + 1) / 2.0, gradient(y, mu));
      weights += (k + 1) / 2.0;
      z = p.nonSmoothStep(gradients.scalarMultiply(-mu), weights * p.xi, 1 / mu);
      current = average(k / (k + 2.0), current, 2.0 / (k + 2), z);
      iterates.add(new Pair(svt(y, mu), current.s()));
    }
  }

  private void almS(double mu) {
    double rho = 1 / mu;
    Pair current = new Pair(p.zero, d);
    RealMatrix y = p.zero;
    for (int k = 0; k < steps; k++) {
      RealMatrix z = current.x();
      RealMatrix x =
          Reference.svd(mix(1, z, -1 / rho, y))
              .mapped(sigma -> sigma - sigma / Math.max(rho * sigma, 1 + rho * mu));
      RealMatrix move = x.subtract(z);
      double coupling =
          y.transpose().multiply(move).getTrace() + rho / 2 * Math.pow(move.getFrobeniusNorm(), 2);
      boolean inChi = p.project(x.add(current.s()).subtract(d)).getFrobeniusNorm() <= p.delta;
      if (!inChi || coupling < 0) {
        x = z;
      }
      RealMatrix g = gradient(x, mu);
      current = p.nonSmoothStep(mix(1, x, -1 / rho, g), p.xi, rho);
      y = mix(-1, g, rho, x.subtract(current.x()));
      iterates.add(new Pair(svt(x, mu), current.s()));
    }
  }

  private static Pair average(double alpha, Pair a, double beta, Pair b) {
    return new Pair(mix(alpha, a.x(), beta, b.x()), mix(alpha, a.s(), beta, b.s()));
  }
}
