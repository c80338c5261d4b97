package org.sparkrpca.solvers.nonconvex;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.solvers.loop.Check;
import org.sparkrpca.solvers.loop.Iterate;
import org.sparkrpca.solvers.loop.Solution;

/**
 * The paper's Algorithm 1: ADMM on the three blocks L, S and Z = B(L) + C(S), with the dual step τ.
 * It stores S, Z and the multiplier Λ. With identical columns a step is one pass, or two if the
 * matrix is stored by frame.
 */
public final class NonconvexAdmm {
  private NonconvexAdmm() {}

  public static NonconvexSolver defaults() {
    return new NonconvexSolver("nonconvex-admm", true, NonconvexAdmm::solve);
  }

  /** The variables, and how far the step to them moved (L, Z) and left B(L) + C(S) from Z. */
  record State(
      Model model,
      Beta penalty,
      LowRankPart l,
      Matrix s,
      Matrix z,
      Matrix lambda,
      Movement moved,
      double infeasibility)
      implements Iterate<State> {

    @Override
    public State next() {
      double beta = penalty.value();
      Subproblems argmin = new Subproblems(model, beta);
      Matrix target = z.plus(1 / beta, lambda);
      // L = argmin Ψ(L) + (β/2)·‖B(L) + C(S) − Z − Λ/β‖²
      LowRankPart nextL = argmin.lowRank(target.minus(model.c.apply(s)), l);
      Matrix background = model.b.apply(nextL.matrix());
      // S = argmin Φ(S) + (β/2)·‖B(L) + C(S) − Z − Λ/β‖²
      Matrix nextS = model.keep(argmin.sparse(target.minus(background), s));
      Matrix scene = background.plus(model.c.apply(nextS));
      // A*A(Z) + β·Z = A*(D) − Λ + β·(B(L) + C(S))
      Matrix right =
          Matrix.entrywise(model.adjointOfData, lambda, scene, (ad, y, x) -> ad - y + beta * x);
      Matrix nextZ = model.keep(model.a.solve(right, beta));
      // Λ = Λ − τβ·(B(L) + C(S) − Z)
      Matrix gap = scene.minus(nextZ);
      Matrix nextLambda = model.keep(lambda.plus(-model.options.tau * beta, gap));

      Pass pass = new Pass();
      Supplier<Double> gapSize = pass.norm(gap);
      // Asking for Λ stores it in this pass too.
      pass.norm(nextLambda);
      Movement step = Movement.of(pass, nextL.matrix(), l.matrix(), nextZ, z);
      Beta nextPenalty = penalty.after(step.change(), step.size());
      return new State(model, nextPenalty, nextL, nextS, nextZ, nextLambda, step, gapSize.get());
    }

    @Override
    public List<Matrix> state() {
      return List.of(l.matrix(), s, z, lambda);
    }
  }

  /** (4.47): L = P_Ω(κD), S = 0, Z = B(L) and Λ = A*(D − A(Z)). */
  static State start(Model model) {
    Options options = model.options;
    double threshold =
        Beta.threshold(options.tau, model.a.smallestEigenvalue(), model.a.largestEigenvalue());
    model.run.note("tau", options.tau);
    model.run.note("betaThreshold", threshold);
    Beta beta = options.beta == null ? Beta.adaptive(threshold) : Beta.fixed(options.beta);
    LowRankPart l = model.start();
    Matrix z = model.b.apply(l.matrix());
    Matrix lambda = model.gradient(z).times(-1);
    return new State(model, beta, l, model.zero(), z, lambda, Movement.NONE, 0);
  }

  private static Solution solve(Model model) {
    double first = model.run.settings().tolerance();
    // In the paper's experiments the two tolerances are in these ratios.
    double second =
        Objects.requireNonNullElse(
            model.options.secondTolerance, first * (model.options.blur == null ? 50 : 2));
    State last = model.run.iterate(start(model), (old, now) -> check(old, now, first, second));
    model.run.note("secondTolerance", second);
    model.run.note("beta", last.penalty.value());
    if (!model.b.orthogonal() || !model.c.orthogonal()) {
      model.run.note("innerSteps", model.options.innerSteps);
    }
    return model.solution(last.l, last.s);
  }

  /** The two stages of §5.1. The second takes a pass, so it waits until the first is met. */
  private static Check check(State old, State now, double first, double second) {
    double change = now.moved.relative();
    boolean met =
        change < first
            && Movement.of(new Pass(), now.s, old.s, now.lambda, old.lambda).relative() < second;
    return new Check(now.l.rank(), now.model.relative(now.infeasibility), change, met);
  }
}
