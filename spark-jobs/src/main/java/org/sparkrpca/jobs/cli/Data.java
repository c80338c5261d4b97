package org.sparkrpca.jobs.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Workspace;
import org.sparkrpca.linalg.panel.Precision;

/**
 * An input's entries, read once and checked. They are stored with the longer side distributed, as
 * the solvers want them, so that no solver stores them again.
 */
final class Data {
  /** A matrix with NaN where missing, and the precision that holds it without loss. */
  record Entries(Matrix matrix, Precision precision) {}

  private final Input input;
  private final boolean wide;
  private final Matrix tall;
  private final Matrix matrix;
  private final Census census;

  /** Reads the entries, and refuses infinity and a matrix with nothing in it. */
  Data(String name, Input input, Entries entries, Workspace workspace) {
    this.input = input;
    Matrix given = entries.matrix();
    Precision precision = entries.precision();
    wide = given.rows() < given.columns();
    tall = workspace.keep(wide ? given.transpose(precision) : given, precision);
    if (precision == Precision.BYTE) {
      workspace.retainOnly(List.of(tall));
      census = Census.ofComplete(tall);
    } else {
      census = new Pass().fold(Census.fold(tall.columns()), tall).get();
    }
    matrix = wide ? tall.transpose() : tall;
    if (census.infiniteRow >= 0) {
      String place =
          wide
              ? input.place(census.infiniteColumn, (int) census.infiniteRow)
              : input.place(census.infiniteRow, census.infiniteColumn);
      throw new BadInputException(
          "%s: %s is infinite. Replace it with a number, or with NaN to mark it missing."
              .formatted(name, place));
    }
    if (missing() == tall.layout().entries()) {
      throw new BadInputException(
          name + ": every entry is missing. Check the data, --missing and --observed.");
    }
  }

  /** D, in the input's orientation. */
  Matrix matrix() {
    return matrix;
  }

  long missing() {
    return tall.layout().entries() - Arrays.stream(census.observed).sum();
  }

  /** Names the rows and columns in which nothing was observed. */
  List<String> notes() {
    long[] ofLongSide = census.firstEmptyRows.stream().mapToLong(row -> row).toArray();
    long[] ofShortSide = emptyColumns().asLongStream().toArray();
    long[] rows = wide ? ofShortSide : ofLongSide;
    long[] columns = wide ? ofLongSide : ofShortSide;
    List<String> notes = new ArrayList<>();
    if (rows.length > 0) {
      long[] named = Arrays.stream(rows).limit(Census.NAMED).toArray();
      notes.add(note("row", wide ? rows.length : census.emptyRows, input.rowLabels(named)));
    }
    if (columns.length > 0) {
      List<String> names = Arrays.stream(columns).mapToObj(c -> input.columnName((int) c)).toList();
      notes.add(note("column", wide ? census.emptyRows : columns.length, names));
    }
    return notes;
  }

  /** A part of the result, with NaN throughout the rows and columns that say nothing about it. */
  Matrix blankedWhereUnknown(Matrix part) {
    int[] emptyColumns = emptyColumns().toArray();
    if (emptyColumns.length == 0 && census.emptyRows == 0) {
      return part;
    }
    int columns = tall.columns();
    Matrix blanked =
        Matrix.rowwise(
            columns,
            (tile, out) -> {
              System.arraycopy(tile.input(0), 0, out, 0, tile.rows() * columns);
              for (int from = 0; from < tile.rows() * columns; from += columns) {
                if (Arrays.stream(tile.input(1), from, from + columns).allMatch(Double::isNaN)) {
                  Arrays.fill(out, from, from + columns, Double.NaN);
                }
                for (int column : emptyColumns) {
                  out[from + column] = Double.NaN;
                }
              }
            },
            wide ? part.transpose() : part,
            tall);
    return wide ? blanked.transpose() : blanked;
  }

  private IntStream emptyColumns() {
    return IntStream.range(0, tall.columns()).filter(column -> census.observed[column] == 0);
  }

  private static String note(String what, long count, List<String> names) {
    return "Nothing is observed in %d %s%s (%s%s); the output there is left missing."
        .formatted(
            count,
            what,
            count == 1 ? "" : "s",
            names.stream().limit(Census.NAMED).collect(joining(", ")),
            count > Census.NAMED ? ", ..." : "");
  }
}
