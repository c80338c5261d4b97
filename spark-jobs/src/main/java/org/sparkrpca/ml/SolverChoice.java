package org.sparkrpca.ml;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.auto.Auto;
import org.sparkrpca.solvers.convex.ConvexSolver;
import org.sparkrpca.solvers.convex.ConvexSolvers;
import org.sparkrpca.solvers.nonconvex.LowRankTerm;
import org.sparkrpca.solvers.nonconvex.NonconvexAdmm;
import org.sparkrpca.solvers.nonconvex.NonconvexSolver;
import org.sparkrpca.solvers.nonconvex.Palm;
import org.sparkrpca.solvers.nonconvex.Penalty;

/** The solver that an estimator's params describe. */
record SolverChoice(RobustPCA stage) {
  static String[] names() {
    return Stream.of(List.of("auto"), ConvexSolvers.names(), List.of("nonconvex-admm", "palm"))
        .flatMap(List::stream)
        .toArray(String[]::new);
  }

  static String[] penalties() {
    return new String[] {"bridge", "fraction", "logistic", "scad", "mcp", "hard"};
  }

  boolean table() {
    return stage.getKind().equals("table");
  }

  /** Refuses a param that is set and that the solver does not use. */
  Solver<?> solver() {
    Solver<?> solver =
        switch (stage.getSolver()) {
          case "auto" -> auto();
          case "nonconvex-admm" -> nonconvex(NonconvexAdmm.defaults());
          case "palm" -> nonconvex(Palm.defaults());
          default -> convex(ConvexSolvers.named(stage.getSolver()).orElseThrow());
        };
    solver = has(stage.maxRank()) ? solver.withMaxRank(stage.getMaxRank()) : solver;
    solver = has(stage.tol()) ? solver.withTolerance(stage.getTol()) : solver;
    solver = has(stage.maxIter()) ? solver.withMaxIterations(stage.getMaxIter()) : solver;
    return has(stage.seed()) ? solver.withSeed(stage.getSeed()) : solver;
  }

  private Auto auto() {
    refuse(stage.xi(), stage.mu(), stage.penalty(), stage.penaltyShape(), stage.nuclearNorm());
    Auto solver = Auto.defaults().withKind(table() ? Auto.Kind.TABLE : Auto.Kind.MATRIX);
    solver = has(stage.rank()) ? solver.withRank(stage.getRank()) : solver;
    solver = has(stage.noise()) ? solver.withNoise(stage.getNoise()) : solver;
    return solver.withCutoff(stage.getCutoff());
  }

  private ConvexSolver convex(ConvexSolver defaults) {
    refuse(stage.rank(), stage.mu(), stage.penalty(), stage.penaltyShape(), stage.nuclearNorm());
    ConvexSolver solver = has(stage.xi()) ? defaults.withXi(stage.getXi()) : defaults;
    return has(stage.noise()) ? solver.withNoise(stage.getNoise()) : solver;
  }

  /** The model's other term for L, identical columns, would say that all features are equal. */
  private NonconvexSolver nonconvex(NonconvexSolver defaults) {
    refuse(stage.rank(), stage.noise(), stage.xi());
    if (!has(stage.nuclearNorm())) {
      throw new IllegalArgumentException(
          "The solver %s needs nuclearNorm: try mu (0.1 by default) times the square root of the"
                  .formatted(stage.getSolver())
              + " number of rows");
    }
    NonconvexSolver solver =
        defaults
            .withLowRankTerm(LowRankTerm.nuclearNorm(stage.getNuclearNorm()))
            .withPenalty(penalty());
    return has(stage.mu()) ? solver.withMu(stage.getMu()) : solver;
  }

  private Penalty penalty() {
    Optional<Double> shape =
        has(stage.penaltyShape()) ? Optional.of(stage.getPenaltyShape()) : Optional.empty();
    return switch (has(stage.penalty()) ? stage.getPenalty() : "bridge") {
      case "bridge" -> Penalty.bridge(shape.orElse(1.0));
      case "fraction" -> Penalty.fraction(shape.orElse(1.0));
      case "logistic" -> Penalty.logistic(shape.orElse(1.0));
      case "scad" -> Penalty.scad(shape.orElse(3.7));
      case "mcp" -> Penalty.mcp(shape.orElse(3.0));
      default -> {
        if (shape.isPresent()) {
          throw new IllegalArgumentException("The hard penalty has no penaltyShape: clear it");
        }
        yield Penalty.hard();
      }
    };
  }

  private boolean has(Param<?> param) {
    return stage.isSet(param);
  }

  private void refuse(Param<?>... unused) {
    for (Param<?> param : unused) {
      if (has(param)) {
        throw new IllegalArgumentException(
            param.name() + " does not apply to the solver " + stage.getSolver() + ": clear it");
      }
    }
  }
}
