package org.sparkrpca.linalg.matrix;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.DenseMatrix;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Panels;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.linalg.panel.Recut;
import org.sparkrpca.linalg.panel.Recut.Patch;
import org.sparkrpca.linalg.panel.SparkEngine;
import scala.Tuple2;

/**
 * Conversions from and to MLlib's distributed matrices. Every row keeps its index. As in MLlib, an
 * absent row or block is zero; a missing entry is NaN.
 */
public final class Mllib {
  private Mllib() {}

  /** Shuffles the rows once, when the matrix is first used. */
  public static Matrix from(IndexedRowMatrix matrix) {
    int columns = Math.toIntExact(matrix.numCols());
    return assemble(
        matrix.rows().toJavaRDD(),
        Layout.of(matrix.numRows(), columns),
        (index, rows) -> new RowPatches(rows, columns));
  }

  /**
   * The rows in their order. It counts them now and shuffles them when the matrix is first used, so
   * the RDD must give the same rows each time.
   */
  public static Matrix fromRows(JavaRDD<double[]> rows) {
    List<long[]> counts = rows.mapPartitions(part -> List.of(survey(part)).iterator()).collect();
    long[] starts = new long[counts.size() + 1];
    int columns = 0;
    for (int i = 0; i < counts.size(); i++) {
      starts[i + 1] = starts[i] + counts.get(i)[0];
      columns = starts[i] == 0 ? (int) counts.get(i)[1] : columns;
    }
    int length = columns;
    return assemble(
        rows,
        Layout.of(starts[counts.size()], length),
        (index, part) -> new RowPatches(numbered(part, starts[index]), length));
  }

  /** Shuffles the blocks once, when the matrix is first used. */
  public static Matrix from(BlockMatrix matrix) {
    long height = matrix.rowsPerBlock();
    int width = matrix.colsPerBlock();
    return assemble(
        matrix
            .blocks()
            .toJavaRDD()
            .map(
                block -> {
                  var entries = block._2();
                  // MLlib's arrays run column after column.
                  double[] byRow = entries.transpose().toArray();
                  return new Patch(
                      height * (Integer) block._1()._1(),
                      width * (Integer) block._1()._2(),
                      new Panel.Doubles(entries.numRows(), entries.numCols(), byRow));
                }),
        Layout.of(matrix.numRows(), Math.toIntExact(matrix.numCols())),
        (index, patches) -> patches);
  }

  /** The rows in order, with no shuffle. */
  public static IndexedRowMatrix toIndexedRowMatrix(Matrix matrix) {
    Layout layout = matrix.layout();
    JavaRDD<IndexedRow> rows =
        engineOf(matrix)
            .toRdd(
                matrix.panels(Precision.DOUBLE),
                (index, panel) ->
                    IntStream.range(0, panel.rows())
                        .mapToObj(i -> row(panel, i, layout.firstRow(index) + i))
                        .iterator());
    return new IndexedRowMatrix(
        rows.rdd().retag(IndexedRow.class), layout.rows(), layout.columns());
  }

  /** One block for each panel, with no shuffle. */
  public static BlockMatrix toBlockMatrix(Matrix matrix) {
    Layout layout = matrix.layout();
    JavaRDD<Tuple2<Tuple2<Object, Object>, org.apache.spark.mllib.linalg.Matrix>> blocks =
        engineOf(matrix)
            .toRdd(
                matrix.panels(Precision.DOUBLE),
                (index, panel) -> {
                  org.apache.spark.mllib.linalg.Matrix block =
                      new DenseMatrix(
                          panel.rows(), panel.columns(), (double[]) panel.values(), true);
                  return List.of(new Tuple2<>(new Tuple2<Object, Object>(index, 0), block))
                      .iterator();
                });
    // Scala code needs the element class that a pair RDD carries and a plain Java one does not.
    return new BlockMatrix(
        blocks.mapToPair(block -> block).rdd(),
        layout.panelRows(),
        layout.columns(),
        layout.rows(),
        layout.columns());
  }

  /** How many rows there are, and the length of the first. */
  private static long[] survey(Iterator<double[]> rows) {
    long[] survey = new long[2];
    rows.forEachRemaining(row -> survey[1] = survey[0]++ == 0 ? row.length : survey[1]);
    return survey;
  }

  private static Iterator<IndexedRow> numbered(Iterator<double[]> rows, long first) {
    return new Iterator<>() {
      private long index = first;

      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public IndexedRow next() {
        return new IndexedRow(index++, Vectors.dense(rows.next()));
      }
    };
  }

  private static IndexedRow row(Panel panel, int row, long index) {
    double[] values = new double[panel.columns()];
    panel.read(row * values.length, values.length, values);
    return new IndexedRow(index, Vectors.dense(values));
  }

  private static <E> Matrix assemble(
      JavaRDD<E> elements, Layout layout, Panels.Mapper<Iterator<E>, Iterator<Patch>> toPatches) {
    SparkEngine engine = SparkEngine.of(JavaSparkContext.fromSparkContext(elements.context()));
    return Matrix.of(
        layout,
        Precision.DOUBLE,
        Recut.assemble(
            engine.fromPartitions(elements, toPatches),
            (index, patches) -> patches,
            layout,
            Precision.DOUBLE));
  }

  private static SparkEngine engineOf(Matrix matrix) {
    if (matrix.engine() instanceof SparkEngine engine) {
      return engine;
    }
    throw new IllegalArgumentException("The matrix is in memory, not on Spark: use toArray()");
  }
}
