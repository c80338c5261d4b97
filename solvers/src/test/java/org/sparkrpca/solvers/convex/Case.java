package org.sparkrpca.solvers.convex;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.Arguments;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;

/** A small problem whose optimal value is certified by a relative duality gap of 1e-7. */
record Case(String name, double[][] data, double delta, double optimum) {
  static final Set<String> EXACT_ONLY = Set.of("iadm", "eadm", "alm");

  static List<Case> all() {
    return cells("optima.csv")
        .skip(1)
        .map(
            row ->
                new Case(
                    row[0], read(row[0]), Double.parseDouble(row[1]), Double.parseDouble(row[2])))
        .toList();
  }

  /** Every solver with every case that it covers. */
  static Stream<Arguments> withEverySolver() {
    return ConvexSolvers.all().stream()
        .flatMap(
            solver ->
                all().stream()
                    .filter(problem -> problem.delta == 0 || !EXACT_ONLY.contains(solver.name()))
                    .map(
                        problem ->
                            Arguments.of(
                                Named.of(solver.name(), solver.withDelta(problem.delta)),
                                problem)));
  }

  /** In two panels. */
  Matrix on(Engine engine) {
    return Matrix.of(engine, data, new Layout(data.length, data[0].length, data.length / 2 + 1));
  }

  double xi() {
    return 1 / Math.sqrt(Math.max(data.length, data[0].length));
  }

  @Override
  public String toString() {
    return name;
  }

  private static double[][] read(String file) {
    return cells(file)
        .map(
            row ->
                Arrays.stream(row)
                    .mapToDouble(cell -> cell.equals("nan") ? Double.NaN : Double.parseDouble(cell))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static Stream<String[]> cells(String file) {
    try (InputStream in = Case.class.getResourceAsStream("/cases/" + file)) {
      return new String(in.readAllBytes(), UTF_8).lines().map(line -> line.split(",", -1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
