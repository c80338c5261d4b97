package org.sparkrpca.jobs.reproduce;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * One printed row of a paper's table: averages over its random instances.
 *
 * @param rho the fixed penalty that the paper found best, where it searched for one
 */
public record Published(
    String table, int n, Scenario scenario, String solver, double rho, Figures figures) {

  private static final List<Published> ALL = read();

  /** The rows of a table for the printed size that is nearest to n. */
  static List<Published> rows(String table, int n) {
    List<Published> rows = ALL.stream().filter(row -> row.table.equals(table)).toList();
    int nearest =
        rows.stream()
            .map(Published::n)
            .min(Comparator.comparingInt(size -> Math.abs(size - n)))
            .orElseThrow();
    return rows.stream().filter(row -> row.n == nearest).toList();
  }

  private static List<Published> read() {
    try (InputStream in =
        Objects.requireNonNull(Published.class.getResourceAsStream("published.csv"))) {
      return new String(in.readAllBytes(), UTF_8).lines().skip(1).map(Published::parse).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Published parse(String line) {
    String[] cells = line.split(",", -1);
    double[] s = numbers(cells, 2, 6);
    double[] f = numbers(cells, 7, 14);
    return new Published(
        cells[0],
        Integer.parseInt(cells[1]),
        new Scenario(s[0], s[1], s[2], s[3]),
        cells[6],
        f[0],
        new Figures(f[1], f[2], f[3], f[4], f[5], f[6]));
  }

  private static double[] numbers(String[] cells, int from, int to) {
    return Arrays.stream(cells, from, to)
        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toArray();
  }
}
