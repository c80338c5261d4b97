package org.sparkrpca.linalg.panel;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkrpca.linalg.panel.Panels.Parcel;

/** Shuffles that turn rectangles lying anywhere into the panels of a layout. */
public final class Recut {
  /** A rectangle of a matrix, with the place of its first entry. */
  public record Patch(long row, int column, Panel entries) implements Serializable {
    /** The same entries, as a rectangle of the transposed matrix. */
    public Patch transpose() {
      return new Patch(column, Math.toIntExact(row), transposed(entries));
    }
  }

  private static final int SQUARE = 64;

  private Recut() {}

  /**
   * Assembles panels from the patches that each value yields, one after the other. The patches must
   * have the given precision; entries that none covers are zero.
   */
  public static <T> Panels<Panel> assemble(
      Panels<T> sources,
      Panels.Mapper<T, Iterator<Patch>> patches,
      Layout layout,
      Precision precision) {
    return sources.exchange(
        layout.panels(),
        (index, source) -> parcels(patches.apply(index, source), layout),
        (index, received) -> paste(received, layout, index, precision));
  }

  /** The transpose of a matrix, cut by {@link Layout#transpose}. */
  public static Panels<Panel> transpose(Panels<Panel> panels, Layout layout, Precision precision) {
    return assemble(
        panels,
        (index, panel) ->
            Stream.of(new Patch(layout.firstRow(index), 0, panel).transpose()).iterator(),
        layout.transpose(),
        precision);
  }

  private static Iterator<Parcel<Patch>> parcels(Iterator<Patch> patches, Layout layout) {
    return new Iterator<>() {
      private Iterator<Parcel<Patch>> current = List.<Parcel<Patch>>of().iterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && patches.hasNext()) {
          current = split(patches.next(), layout);
        }
        return current.hasNext();
      }

      @Override
      public Parcel<Patch> next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return current.next();
      }
    };
  }

  private static Iterator<Parcel<Patch>> split(Patch patch, Layout layout) {
    Panel entries = patch.entries();
    long end = patch.row() + entries.rows();
    int width = entries.columns();
    if (patch.row() < 0
        || patch.column() < 0
        || end > layout.rows()
        || patch.column() + width > layout.columns()) {
      throw new IllegalArgumentException(
          "Entries from row %d, column %d on lie outside the %d×%d matrix"
              .formatted(patch.row(), patch.column(), layout.rows(), layout.columns()));
    }
    return IntStream.rangeClosed(layout.panelOf(patch.row()), layout.panelOf(end - 1))
        .mapToObj(
            target -> {
              long first = Math.max(patch.row(), layout.firstRow(target));
              int rows = (int) (Math.min(end, layout.firstRow(target + 1)) - first);
              Panel part = entries.precision().allocate(rows, width);
              int from = (int) (first - patch.row()) * width;
              System.arraycopy(entries.values(), from, part.values(), 0, rows * width);
              return new Parcel<>(target, new Patch(first, patch.column(), part));
            })
        .iterator();
  }

  private static Panel paste(List<Patch> patches, Layout layout, int index, Precision precision) {
    Panel panel = precision.allocate(layout.rowsIn(index), layout.columns());
    for (Patch patch : patches) {
      Panel part = patch.entries();
      int corner = (int) (patch.row() - layout.firstRow(index)) * layout.columns() + patch.column();
      for (int i = 0; i < part.rows(); i++) {
        System.arraycopy(
            part.values(),
            i * part.columns(),
            panel.values(),
            corner + i * layout.columns(),
            part.columns());
      }
    }
    return panel;
  }

  /** Goes square by square, so that reads and writes both stay in cache. */
  private static Panel transposed(Panel panel) {
    int rows = panel.rows();
    int columns = panel.columns();
    Panel result = panel.precision().allocate(columns, rows);
    for (int left = 0; left < columns; left += SQUARE) {
      for (int top = 0; top < rows; top += SQUARE) {
        for (int j = left; j < Math.min(left + SQUARE, columns); j++) {
          int height = Math.min(SQUARE, rows - top);
          copyDown(
              panel.values(), top * columns + j, columns, result.values(), j * rows + top, height);
        }
      }
    }
    return result;
  }

  /** {@link System#arraycopy} with a stride in the source. */
  private static void copyDown(
      Object source, int from, int stride, Object target, int to, int count) {
    if (source instanceof byte[] in && target instanceof byte[] out) {
      for (int i = 0; i < count; i++) {
        out[to + i] = in[from + i * stride];
      }
    } else if (source instanceof float[] in && target instanceof float[] out) {
      for (int i = 0; i < count; i++) {
        out[to + i] = in[from + i * stride];
      }
    } else {
      double[] in = (double[]) source;
      double[] out = (double[]) target;
      for (int i = 0; i < count; i++) {
        out[to + i] = in[from + i * stride];
      }
    }
  }
}
