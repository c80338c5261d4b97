package org.sparkrpca.jobs.io;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Panels;
import org.sparkrpca.linalg.panel.Precision;

/** Single entries on their way to the panels of a layout, gathered into a parcel for each. */
public final class Scatter {
  /** Entries of one panel, and their places in its array. */
  public record Entries(int[] places, double[] values) implements Serializable {}

  private record Builder(IntStream.Builder places, DoubleStream.Builder values) {}

  private final Layout layout;
  private final Map<Integer, Builder> builders = new HashMap<>();

  public Scatter(Layout layout) {
    this.layout = layout;
  }

  /** A matrix that is zero where no entry was sent, and the sum where several were. */
  public static <T> Matrix sum(
      Layout layout, Panels<T> sources, Panels.Mapper<T, Iterator<Panels.Parcel<Entries>>> send) {
    return Matrix.of(
        layout,
        Precision.DOUBLE,
        sources.<Entries, Panel>exchange(
            layout.panels(),
            send,
            (index, received) -> {
              double[] sums = new double[layout.rowsIn(index) * layout.columns()];
              for (Entries entries : received) {
                for (int k = 0; k < entries.places().length; k++) {
                  sums[entries.places()[k]] += entries.values()[k];
                }
              }
              return new Panel.Doubles(layout.rowsIn(index), layout.columns(), sums);
            }));
  }

  public void add(long row, int column, double value) {
    if (row < 0 || row >= layout.rows() || column < 0 || column >= layout.columns()) {
      throw new IndexOutOfBoundsException("Row " + row + ", column " + column + " of " + layout);
    }
    Builder builder =
        builders.computeIfAbsent(
            layout.panelOf(row), panel -> new Builder(IntStream.builder(), DoubleStream.builder()));
    builder.places().add((int) (row % layout.panelRows()) * layout.columns() + column);
    builder.values().add(value);
  }

  /** Everything that was added. Call it once, at the end. */
  public Iterator<Panels.Parcel<Entries>> parcels() {
    return builders.entrySet().stream()
        .map(
            entry ->
                new Panels.Parcel<>(
                    entry.getKey(),
                    new Entries(
                        entry.getValue().places().build().toArray(),
                        entry.getValue().values().build().toArray())))
        .iterator();
  }
}
