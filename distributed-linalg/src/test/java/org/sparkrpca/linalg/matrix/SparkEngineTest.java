package org.sparkrpca.linalg.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.junit.jupiter.api.Test;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.testing.LocalSpark;
import org.sparkrpca.testing.Reference;

class SparkEngineTest extends EngineContract {
  @Override
  Engine engine() {
    return LocalSpark.engine();
  }

  @Test
  void rowsFromMllibLandAtTheirIndex() {
    List<IndexedRow> shuffled =
        List.of(
            new IndexedRow(3, Vectors.dense(7, 8)),
            new IndexedRow(0, Vectors.sparse(2, new int[] {1}, new double[] {2})),
            new IndexedRow(1, Vectors.dense(3, 4)));
    var matrix = new IndexedRowMatrix(LocalSpark.context().parallelize(shuffled, 2).rdd());

    assertThat(Mllib.from(matrix).toArray())
        .isDeepEqualTo(new double[][] {{0, 2}, {3, 4}, {0, 0}, {7, 8}});
  }

  @Test
  void mllibReadsWhatWeGiveItAndTheOtherWayRound() {
    RealMatrix a = Reference.gaussian(23, 9, new Random(3));
    IndexedRowMatrix rows = Mllib.toIndexedRowMatrix(cut(a, 5));
    BlockMatrix blocks = Mllib.toBlockMatrix(cut(a, 5));
    blocks.validate();

    List<IndexedRow> collected = rows.rows().toJavaRDD().collect();
    var local = blocks.toLocalMatrix();
    for (int i = 0; i < 23; i++) {
      assertThat(collected.get(i).index()).isEqualTo(i);
      assertThat(collected.get(i).vector().toArray()).isEqualTo(a.getRow(i));
      assertThat(local.apply(i, 4)).isEqualTo(a.getEntry(i, 4));
    }
    assertThat(Mllib.from(rows.toBlockMatrix(4, 2)).toArray()).isDeepEqualTo(a.getData());
    assertThat(Mllib.from(blocks.transpose()).toArray()).isDeepEqualTo(a.transpose().getData());
  }
}
