package org.sparkrpca.jobs.reproduce;

import java.util.Locale;

/** Comparisons as fixed-width text, the paper's figure before ours in each column. */
public final class TableText {
  private static final String LINE = "%4s %4s %4s %4s %-6s |%11s |%15s |%16s |%16s |%11s |%13s %s";

  private TableText() {}

  public static String heading(Table table, Protocol protocol) {
    String values = table.countsPerIteration() ? "values/iter." : "sing. values";
    String departure = table.departure(protocol).map(text -> text + "\n").orElse("");
    String columns =
        LINE.formatted(
            "dB",
            "c_r",
            "c_s",
            "SR",
            "solver",
            "iterations",
            values,
            "relL",
            "relS",
            "rank",
            "seconds",
            "");
    return "%s, n = %d. In each column: paper, ours.%n%s%s"
        .formatted(table.title(), protocol.n(), departure, columns.stripTrailing());
  }

  public static String line(Comparison comparison, int n) {
    Published row = comparison.published();
    Scenario scenario = row.scenario();
    Figures paper = row.figures();
    Figures ours = comparison.ours();
    String remarks =
        (comparison.agrees() ? "" : " over 2x")
            + (comparison.converged() ? "" : " stopped at the limit")
            + (row.n() == n ? "" : " (paper: n = " + row.n() + ")");
    return LINE.formatted(
            figure("%.0f", scenario.snr()),
            figure("%.2f", scenario.rankShare()),
            figure("%.2f", scenario.outlierShare()),
            figure("%.1f", scenario.sampling()),
            row.solver(),
            pair("%5.1f", 5, paper.iterations(), ours.iterations()),
            pair("%7.1f", 7, paper.singularValues(), ours.singularValues()),
            pair("%.1e", 7, paper.relL(), ours.relL()),
            pair("%.1e", 7, paper.relS(), ours.relS()),
            pair("%5.0f", 5, paper.rank(), ours.rank()),
            pair("%6.1f", 6, paper.seconds(), ours.seconds()),
            remarks.strip())
        .stripTrailing();
  }

  private static String pair(String format, int width, double paper, double ours) {
    return ("%s %" + width + "s").formatted(figure(format, paper), figure(format, ours));
  }

  private static String figure(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }
}
