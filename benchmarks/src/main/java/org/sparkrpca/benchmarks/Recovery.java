package org.sparkrpca.benchmarks;

import java.io.IOException;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.sparkrpca.benchmarks.Bench.Timed;
import org.sparkrpca.linalg.panel.SparkEngine;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.convex.Admip;
import org.sparkrpca.solvers.convex.ConvexSolver;
import org.sparkrpca.solvers.planted.Outliers;
import org.sparkrpca.solvers.planted.Planted;
import org.sparkrpca.solvers.planted.RandomProblem;

/** ADMIP on a planted problem with 5 % outliers. The arguments are rows, columns and rank. */
public final class Recovery {
  private Recovery() {}

  public static void main(String[] arguments) throws IOException {
    RandomProblem problem =
        new RandomProblem(
            Long.parseLong(arguments[0]),
            Integer.parseInt(arguments[1]),
            Integer.parseInt(arguments[2]),
            0.05,
            Outliers.MATCHED,
            Double.POSITIVE_INFINITY,
            1,
            1);
    ConvexSolver solver =
        Admip.defaults().withGrowth(1.5).withTolerance(1e-5).withListener(System.err::println);
    try (JavaSparkContext spark = Bench.spark()) {
      Planted truth = problem.on(SparkEngine.of(spark));
      Timed<Decomposition> solved = Bench.timed(() -> solver.solve(truth.data()));
      try (Decomposition result = solved.value()) {
        Bench.print(
            Map.of(
                "seconds", solved.seconds(),
                "iterations", result.iterations(),
                "rank", result.rank(),
                "storedBytes", result.peakStoredBytes(),
                "relL", truth.lowRankError(result.lowRank())));
      }
    }
  }
}
