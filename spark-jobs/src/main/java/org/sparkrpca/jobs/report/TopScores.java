package org.sparkrpca.jobs.report;

import java.io.Serializable;
import java.util.Comparator;
import java.util.TreeSet;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Tile;

/** The highest scores above the cut-off, from tiles of scores, values and expected values. */
record TopScores(int columns, double cutoff) implements Fold.OfRows<TreeSet<TopScores.Entry>> {
  private static final int KEPT = 25;

  /** The highest score comes first, and equal ones are in the matrix's order. */
  record Entry(long row, int column, double score, double value, double expected)
      implements Comparable<Entry>, Serializable {
    private static final Comparator<Entry> ORDER =
        Comparator.comparingDouble((Entry entry) -> -entry.score)
            .thenComparingLong(Entry::row)
            .thenComparingInt(Entry::column);

    @Override
    public int compareTo(Entry other) {
      return ORDER.compare(this, other);
    }
  }

  @Override
  public TreeSet<Entry> start() {
    return new TreeSet<>();
  }

  @Override
  public void add(TreeSet<Entry> top, Tile tile) {
    double[] scores = tile.input(0);
    for (int i = 0; i < tile.rows() * columns; i++) {
      if (scores[i] > cutoff && (top.size() < KEPT || scores[i] > top.last().score)) {
        long row = tile.firstRow() + i / columns;
        top.add(new Entry(row, i % columns, scores[i], tile.input(1)[i], tile.input(2)[i]));
        trim(top);
      }
    }
  }

  @Override
  public TreeSet<Entry> merge(TreeSet<Entry> earlier, TreeSet<Entry> later) {
    TreeSet<Entry> top = new TreeSet<>(earlier);
    top.addAll(later);
    trim(top);
    return top;
  }

  @Override
  public long bytes() {
    return 64L * KEPT;
  }

  private static void trim(TreeSet<Entry> top) {
    while (top.size() > KEPT) {
      top.pollLast();
    }
  }
}
