package org.sparkrpca.solvers.auto;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Precision;

/**
 * One row from each of some equal runs of rows, at places that follow no pattern of the picture.
 */
final class RowSample {
  private RowSample() {}

  /** At most {@code size} rows, brought to the driver's memory in one pass. */
  static Matrix of(Matrix matrix, int size) {
    Layout layout = matrix.layout();
    Precision precision = matrix.precision();
    int n = matrix.columns();
    long run = (matrix.rows() + size - 1) / size;
    int count = (int) (matrix.rows() / run);
    Panel sample = precision.allocate(count, n);
    int filled = 0;
    for (Panel part :
        matrix
            .panels(precision)
            .map((index, panel) -> pick(panel, layout.firstRow(index), run, count))
            .collect()) {
      System.arraycopy(part.values(), 0, sample.values(), filled, part.rows() * n);
      filled += part.rows() * n;
    }
    return Matrix.generate(
        Engine.inMemory(),
        Layout.of(count, n),
        (tile, out) -> sample.read((int) tile.firstRow() * n, tile.rows() * n, out));
  }

  private static Panel pick(Panel panel, long firstRow, long run, int runs) {
    long[] rows =
        LongStream.range(firstRow / run, Math.min(runs, (firstRow + panel.rows()) / run + 1))
            .map(k -> k * run + new SplittableRandom(k).nextLong(run) - firstRow)
            .filter(row -> row >= 0 && row < panel.rows())
            .toArray();
    int n = panel.columns();
    Panel picked = panel.precision().allocate(rows.length, n);
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(panel.values(), (int) rows[i] * n, picked.values(), i * n, n);
    }
    return picked;
  }
}
