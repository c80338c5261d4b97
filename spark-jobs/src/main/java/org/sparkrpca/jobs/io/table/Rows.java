package org.sparkrpca.jobs.io.table;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sparkrpca.jobs.io.Stepwise;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Panels;

/**
 * A few consecutive rows of a table, the first being row {@code first}. Labels are bytes that only
 * their format understands, packed end to end: as objects they would outweigh the numbers.
 *
 * @param ends where each label ends, row after row
 * @param values row after row, with NaN where missing
 */
public record Rows(long first, int count, byte[] labels, int[] ends, double[] values)
    implements Serializable {

  /** An open run of rows of a file. */
  public interface Cursor extends Closeable {
    /** Reads the next row: all its labels in order, and its values from {@code values[at]} on. */
    void read(Consumer<byte[]> labels, double[] values, int at) throws IOException;
  }

  /**
   * Rows of a file that one task reads: {@code count} of them, from the table's row {@code first}.
   */
  public record Run<T>(T piece, long first, long count) implements Serializable {}

  private static final int CELLS = 1 << 18;
  private static final int LABEL_BYTES = 1 << 24;

  /** Reads runs of rows and shuffles them, once, into the panels of a layout. */
  public static <T> Panels<List<Rows>> gather(
      Engine engine, List<Run<T>> runs, Layout layout, Panels.Mapper<T, Cursor> open) {
    return engine
        .distribute(runs)
        .<Rows, List<Rows>>exchange(
            layout.panels(),
            (index, run) -> {
              Cursor cursor = open.apply(index, run.piece());
              long end = run.first() + run.count();
              long[] next = {run.first()};
              return new Stepwise<>(
                  cursor,
                  () -> {
                    if (next[0] == end) {
                      return null;
                    }
                    Rows rows = read(cursor, next[0], end, layout);
                    next[0] += rows.count;
                    return new Panels.Parcel<>(layout.panelOf(rows.first), rows);
                  });
            },
            (index, received) -> received);
  }

  private static Rows read(Cursor cursor, long first, long end, Layout layout) throws IOException {
    int columns = layout.columns();
    long inPanel = Math.min(end, layout.firstRow(layout.panelOf(first) + 1)) - first;
    int most = (int) Math.min(inPanel, Math.max(1, CELLS / columns));
    double[] values = new double[most * columns];
    ByteArrayOutputStream labels = new ByteArrayOutputStream();
    IntStream.Builder ends = IntStream.builder();
    Consumer<byte[]> pack =
        label -> {
          labels.writeBytes(label);
          ends.add(labels.size());
        };
    int count = 0;
    while (count < most && labels.size() < LABEL_BYTES) {
      cursor.read(pack, values, count++ * columns);
    }
    return new Rows(
        first,
        count,
        labels.toByteArray(),
        ends.build().toArray(),
        count < most ? Arrays.copyOf(values, count * columns) : values);
  }

  /** How many labels a row has. */
  public int labelColumns() {
    return ends.length / count;
  }

  /** A label of one of these rows. Both count from 0. */
  public ByteBuffer label(int row, int labelColumn) {
    int cell = row * labelColumns() + labelColumn;
    int start = cell == 0 ? 0 : ends[cell - 1];
    return ByteBuffer.wrap(labels, start, ends[cell] - start);
  }
}
