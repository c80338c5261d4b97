package org.sparkrpca.jobs.reproduce;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** What a table says of one solver on one kind of problem. NaN stands for a figure not printed. */
public record Figures(
    double iterations,
    double singularValues,
    double relL,
    double relS,
    double seconds,
    double rank) {

  static Figures mean(List<Figures> runs) {
    return new Figures(
        mean(runs, Figures::iterations),
        mean(runs, Figures::singularValues),
        mean(runs, Figures::relL),
        mean(runs, Figures::relS),
        mean(runs, Figures::seconds),
        mean(runs, Figures::rank));
  }

  private static double mean(List<Figures> runs, ToDoubleFunction<Figures> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }
}
