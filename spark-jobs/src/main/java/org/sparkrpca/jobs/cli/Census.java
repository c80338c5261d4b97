package org.sparkrpca.jobs.cli;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Tile;

/** Where a matrix has missing entries, and where its first infinite one is. */
final class Census implements Serializable {
  /** So many empty rows are remembered by number. */
  static final int NAMED = 5;

  /** The count of observed entries in each column. */
  final long[] observed;

  final List<Long> firstEmptyRows = new ArrayList<>();
  long emptyRows;

  /** Negative if all entries are finite. */
  long infiniteRow = -1;

  int infiniteColumn;

  private Census(int columns) {
    observed = new long[columns];
  }

  /** For a matrix whose type holds neither NaN nor infinity. */
  static Census ofComplete(Matrix matrix) {
    Census census = new Census(matrix.columns());
    Arrays.fill(census.observed, matrix.rows());
    return census;
  }

  static Fold<Census> fold(int columns) {
    return new Counting(columns);
  }

  private void count(long row, double[] entries, int from) {
    boolean empty = true;
    for (int column = 0; column < observed.length; column++) {
      double entry = entries[from + column];
      if (!Double.isNaN(entry)) {
        observed[column]++;
        empty = false;
      }
      if (Double.isInfinite(entry) && infiniteRow < 0) {
        infiniteRow = row;
        infiniteColumn = column;
      }
    }
    if (empty && emptyRows++ < NAMED) {
      firstEmptyRows.add(row);
    }
  }

  private record Counting(int columns) implements Fold.OfRows<Census> {
    @Override
    public Census start() {
      return new Census(columns);
    }

    @Override
    public void add(Census census, Tile tile) {
      for (int i = 0; i < tile.rows(); i++) {
        census.count(tile.firstRow() + i, tile.input(0), i * columns);
      }
    }

    @Override
    public Census merge(Census earlier, Census later) {
      Census both = start();
      Arrays.setAll(both.observed, column -> earlier.observed[column] + later.observed[column]);
      both.emptyRows = earlier.emptyRows + later.emptyRows;
      Stream.concat(earlier.firstEmptyRows.stream(), later.firstEmptyRows.stream())
          .limit(NAMED)
          .forEach(both.firstEmptyRows::add);
      Census first = earlier.infiniteRow >= 0 ? earlier : later;
      both.infiniteRow = first.infiniteRow;
      both.infiniteColumn = first.infiniteColumn;
      return both;
    }

    @Override
    public long bytes() {
      return 8L * columns + 256;
    }
  }
}
