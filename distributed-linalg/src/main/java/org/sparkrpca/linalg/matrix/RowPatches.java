package org.sparkrpca.linalg.matrix;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Recut.Patch;

/** Joins consecutive rows into patches, since a shuffle pays for every piece that it moves. */
final class RowPatches implements Iterator<Patch> {
  private static final int MOST_ENTRIES = 1 << 18;

  private final Iterator<IndexedRow> rows;
  private final int columns;
  private @Nullable IndexedRow waiting;

  RowPatches(Iterator<IndexedRow> rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    waiting = read();
  }

  @Override
  public boolean hasNext() {
    return waiting != null;
  }

  @Override
  public Patch next() {
    if (waiting == null) {
      throw new NoSuchElementException();
    }
    long first = waiting.index();
    int most = Math.max(1, MOST_ENTRIES / columns);
    List<double[]> run = new ArrayList<>();
    while (waiting != null && waiting.index() == first + run.size() && run.size() < most) {
      // The source may fill the same array for every row.
      run.add(waiting.vector().toArray().clone());
      waiting = read();
    }
    double[] values = new double[run.size() * columns];
    for (int i = 0; i < run.size(); i++) {
      System.arraycopy(run.get(i), 0, values, i * columns, columns);
    }
    return new Patch(first, 0, new Panel.Doubles(run.size(), columns, values));
  }

  private @Nullable IndexedRow read() {
    IndexedRow row = rows.hasNext() ? rows.next() : null;
    if (row != null && row.vector().size() != columns) {
      throw new IllegalArgumentException(
          "Row " + row.index() + " has " + row.vector().size() + " entries, not " + columns);
    }
    return row;
  }
}
