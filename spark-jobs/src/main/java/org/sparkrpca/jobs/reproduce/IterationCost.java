package org.sparkrpca.jobs.reproduce;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.nonconvex.NonconvexAdmm;
import org.sparkrpca.solvers.nonconvex.NonconvexSolver;
import org.sparkrpca.solvers.nonconvex.Palm;

/** The time of one iteration with each penalty, as a multiple of that with p = 1. */
public final class IterationCost {
  /** At the first weight most entries are below the threshold, and at the second most are above. */
  private static final double[] WEIGHTS = {1e-1, 1e-3};

  private static final int ROUNDS = 2;
  private static final int ITERATIONS = 8;

  private IterationCost() {}

  /** Prints a Markdown table of median wall times. The penalties take turns, after a warm-up. */
  public static void table(Matrix data, double scale, Consumer<String> out) {
    List<Regularizer> rows = Stream.of(0, 1, 2, 4).map(Regularizer.OF_TABLES::get).toList();
    out.accept(
        "| solver | mu | "
            + rows.stream().map(Regularizer::name).collect(Collectors.joining(" | "))
            + " |");
    out.accept("| --- |" + " ---: |".repeat(rows.size() + 1));
    for (NonconvexSolver algorithm : List.of(NonconvexAdmm.defaults(), Palm.defaults())) {
      NonconvexSolver solver =
          algorithm.withScale(scale).withTolerance(1e-5).withMaxIterations(ITERATIONS);
      medians(solver.withMu(WEIGHTS[1]), rows, data, 1);
      for (double mu : WEIGHTS) {
        double[] seconds = medians(solver.withMu(mu), rows, data, ROUNDS);
        StringBuilder line = new StringBuilder("| " + solver.name() + " | " + mu + " |");
        for (double each : seconds) {
          line.append(
              String.format(Locale.ROOT, " %.0f ms (%.2fx) |", 1000 * each, each / seconds[0]));
        }
        out.accept(line.toString());
      }
    }
  }

  private static double[] medians(
      NonconvexSolver solver, List<Regularizer> rows, Matrix data, int rounds) {
    List<List<Double>> times =
        Stream.<List<Double>>generate(ArrayList::new).limit(rows.size()).toList();
    for (int turn = 0; turn < rounds * rows.size(); turn++) {
      int row = turn % rows.size();
      try (Decomposition result = solver.withPenalty(rows.get(row).penalty()).solve(data)) {
        result.history().forEach(iteration -> times.get(row).add(iteration.seconds()));
      }
    }
    return times.stream()
        .mapToDouble(each -> each.stream().sorted().toList().get(each.size() / 2))
        .toArray();
  }
}
