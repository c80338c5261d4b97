package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkrpca.jobs.io.Stepwise;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Panels;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.linalg.panel.Recut;
import org.sparkrpca.linalg.panel.Recut.Patch;

/**
 * An array as a matrix. One axis counts the rows, and the others together count the columns, the
 * last of {@code columnAxes} running fastest. A height × width × frames array with one frame to a
 * row has {@code rowAxis} 2 and {@code columnAxes} {0, 1}.
 */
record Unfolding(int[] shape, int rowAxis, int[] columnAxes) {
  /** How many entries a task reads at a time, and how many times. */
  private static final int BOX = 1 << 20;

  private static final int BOXES_PER_TASK = 8;

  /** A vector as one column, or a matrix as itself. */
  static Unfolding plain(int... shape) {
    return new Unfolding(shape, 0, Axes.allBut(0, shape.length));
  }

  long columns() {
    return Axes.volume(Axes.select(shape, columnAxes));
  }

  /** Takes one shuffle, or none if the file holds the rows one after the other. */
  Matrix read(Engine engine, StoredArray array) {
    int[] order = fileOrder(array.columnMajor());
    int axis = position(order, rowAxis);
    Layout layout = Layout.of(shape[rowAxis], Math.toIntExact(columns()));
    Precision precision = array.type().precision;
    int[] stored = Axes.select(shape, order);
    Panels<Panel> panels =
        axis == 0 && array.elements().access() == Elements.Access.RUNS
            ? readRows(engine, array.elements(), stored, layout, precision)
            : readBoxes(engine, array.elements(), stored, axis, layout, precision);
    return reorder(Matrix.of(layout, precision, panels), withoutRowAxis(order), columnAxes);
  }

  /** The entries of a matrix, panel after panel, in the order in which a file has the array's. */
  Panels<Panel> inFileOrder(Matrix matrix, boolean columnMajor) {
    int[] order = fileOrder(columnMajor);
    int axis = position(order, rowAxis);
    Matrix rows = reorder(matrix, columnAxes, withoutRowAxis(order));
    int count = shape[rowAxis];
    if (axis == 0 || count == 1 || rows.columns() == 1) {
      return rows.panels(Precision.DOUBLE);
    }
    int faster = (int) Axes.volume(Axes.select(shape, order), axis + 1, order.length);
    if (faster == 1) {
      return rows.transpose().panels(Precision.DOUBLE);
    }
    Layout layout = rows.layout();
    int panelRows = Math.max(1, layout.transpose().panelRows() / faster) * faster;
    return Recut.assemble(
            rows.panels(Precision.DOUBLE),
            (index, panel) ->
                List.of(new Patch(layout.firstRow(index), 0, panel).transpose()).iterator(),
            new Layout(rows.columns(), count, panelRows),
            Precision.DOUBLE)
        .map(
            (index, panel) ->
                new Panel.Doubles(
                    panel.rows(),
                    count,
                    Axes.swapMiddle(
                        (double[]) panel.values(), panel.rows() / faster, faster, count, 1)));
  }

  private static Panels<Panel> readRows(
      Engine engine, Elements elements, int[] stored, Layout layout, Precision precision) {
    int[] box = stored.clone();
    box[0] = layout.panelRows();
    Grid grid = new Grid(stored, box);
    return engine.generate(
        layout.panels(),
        index -> {
          try (Elements.Reader reader = elements.open()) {
            int[] corner = grid.corner(index);
            return panel(reader.read(corner, grid.extent(corner)), layout.rowsIn(index), precision);
          }
        });
  }

  private static Panels<Panel> readBoxes(
      Engine engine,
      Elements elements,
      int[] stored,
      int axis,
      Layout layout,
      Precision precision) {
    Grid grid = new Grid(stored, box(elements, stored, axis));
    int count = grid.count();
    int share = elements.access() == Elements.Access.ONCE ? count : BOXES_PER_TASK;
    return Recut.assemble(
        engine.generate((count + share - 1) / share, task -> task * share),
        (task, first) -> {
          Elements.Reader reader = elements.open();
          Iterator<Integer> boxes =
              IntStream.range(first, Math.min(count, first + share)).iterator();
          return new Stepwise<>(
              reader,
              () -> boxes.hasNext() ? patch(reader, grid, boxes.next(), axis, precision) : null);
        },
        layout,
        precision);
  }

  /**
   * A box of whole chunks that is a rectangle of the matrix: of the column axes, it may be cut
   * along one only if it has length 1 along all the slower ones.
   */
  private static int[] box(Elements elements, int[] stored, int rowAxis) {
    int[] box = stored.clone();
    boolean columnsCut = false;
    for (int axis = 0; axis < box.length && Axes.volume(box) > BOX; axis++) {
      if (axis == rowAxis || !columnsCut) {
        long chunks = BOX / (Axes.volume(box) / box[axis]) / elements.chunk(axis);
        box[axis] = (int) Math.min(box[axis], Math.max(1, chunks) * elements.chunk(axis));
        columnsCut |= axis != rowAxis && box[axis] > 1;
      }
    }
    return box;
  }

  private static Patch patch(
      Elements.Reader reader, Grid grid, int number, int axis, Precision precision)
      throws IOException {
    int[] corner = grid.corner(number);
    int[] extent = grid.extent(corner);
    int slower = (int) Axes.volume(extent, 0, axis);
    int faster = (int) Axes.volume(extent, axis + 1, extent.length);
    double[] rows = Axes.swapMiddle(reader.read(corner, extent), 1, slower, extent[axis], faster);
    int[] others = Axes.allBut(axis, extent.length);
    long column = Axes.offset(Axes.select(grid.shape(), others), Axes.select(corner, others));
    return new Patch(corner[axis], (int) column, panel(rows, extent[axis], precision));
  }

  private static Panel panel(double[] values, int rows, Precision precision) {
    if (precision == Precision.DOUBLE) {
      return new Panel.Doubles(rows, values.length / rows, values);
    }
    Panel panel = precision.allocate(rows, values.length / rows);
    panel.write(0, values.length, values);
    return panel;
  }

  /** The matrix with its column axes in another order. */
  private Matrix reorder(Matrix matrix, int[] from, int[] to) {
    if (Arrays.equals(from, to)) {
      return matrix;
    }
    int[] lengths = Axes.select(shape, to);
    int[] written = Axes.strides(lengths);
    int[] read =
        Axes.select(
            Axes.strides(Axes.select(shape, from)),
            Arrays.stream(to).map(axis -> position(from, axis)).toArray());
    int columns = matrix.columns();
    Matrix reordered =
        Matrix.rowwise(
            columns,
            (tile, out) -> {
              for (int row = 0; row < tile.rows(); row++) {
                Axes.copy(
                    lengths,
                    new Axes.View(tile.input(0), row * columns, read),
                    new Axes.View(out, row * columns, written));
              }
            },
            matrix);
    Precision precision = matrix.precision();
    return Matrix.of(matrix.layout(), precision, reordered.panels(precision));
  }

  private int[] fileOrder(boolean columnMajor) {
    int[] axes = IntStream.range(0, shape.length).toArray();
    return columnMajor ? Axes.reversed(axes) : axes;
  }

  private int[] withoutRowAxis(int[] order) {
    return Arrays.stream(order).filter(axis -> axis != rowAxis).toArray();
  }

  private static int position(int[] order, int axis) {
    return IntStream.range(0, order.length).filter(i -> order[i] == axis).findFirst().orElseThrow();
  }
}
