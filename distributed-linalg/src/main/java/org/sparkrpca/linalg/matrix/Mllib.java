package org.sparkrpca.linalg.matrix;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.mllib.linalg.DenseMatrix;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Panel;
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
        row -> {
          if (row.vector().size() != columns) {
            throw new IllegalArgumentException(
                "Row " + row.index() + " has " + row.vector().size() + " entries, not " + columns);
          }
          return new Patch(row.index(), 0, new Panel.Doubles(1, columns, row.vector().toArray()));
        });
  }

  /** Shuffles the blocks once, when the matrix is first used. */
  public static Matrix from(BlockMatrix matrix) {
    long height = matrix.rowsPerBlock();
    int width = matrix.colsPerBlock();
    return assemble(
        matrix.blocks().toJavaRDD(),
        Layout.of(matrix.numRows(), Math.toIntExact(matrix.numCols())),
        block -> {
          var entries = block._2();
          // MLlib's arrays run column after column.
          double[] byRow = entries.transpose().toArray();
          return new Patch(
              height * (Integer) block._1()._1(),
              width * (Integer) block._1()._2(),
              new Panel.Doubles(entries.numRows(), entries.numCols(), byRow));
        });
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

  private static IndexedRow row(Panel panel, int row, long index) {
    double[] values = new double[panel.columns()];
    panel.read(row * values.length, values.length, values);
    return new IndexedRow(index, Vectors.dense(values));
  }

  private static <E> Matrix assemble(
      JavaRDD<E> elements, Layout layout, Function<E, Patch> toPatch) {
    SparkEngine engine = SparkEngine.of(JavaSparkContext.fromSparkContext(elements.context()));
    return Matrix.of(
        layout,
        Precision.DOUBLE,
        Recut.assemble(
            engine.<Patch, Iterator<Patch>>fromPartitions(
                elements.map(toPatch), (index, patches) -> patches),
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
