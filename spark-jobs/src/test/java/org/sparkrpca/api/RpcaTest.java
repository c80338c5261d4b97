package org.sparkrpca.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.linalg.distributed.BlockMatrix;
import org.apache.spark.mllib.linalg.distributed.IndexedRow;
import org.apache.spark.mllib.linalg.distributed.IndexedRowMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.solvers.auto.Auto;
import org.sparkrpca.solvers.auto.RowModel;
import org.sparkrpca.testing.LocalSpark;
import org.sparkrpca.testing.Reference;

class RpcaTest {
  private final double[][] rows = planted();

  @Test
  void anArrayGivesArraysAndAModelThatOutlastsThem(@TempDir Path folder) throws IOException {
    Parts<double[][]> parts = Rpca.decompose(rows, Auto.defaults().withCutoff(6));
    assertThat(parts.status()).isEqualTo(Status.CONVERGED);
    assertThat(parts.rank()).isEqualTo(1);
    assertThat(parts.sparse()[7][3]).isCloseTo(9, within(0.05));
    assertThat(parts.anomalyScores()[7][3]).isCloseTo(900, within(100.0));
    RowModel model = parts.model();
    parts.close();
    assertThatIllegalStateException().isThrownBy(parts::lowRank);

    String path = folder.resolve("model").toString();
    Rpca.saveModel(model, path);
    RowModel loaded = Rpca.loadModel(path);
    assertThat(loaded.cutoff()).isEqualTo(6);
    assertThat(loaded.split(rows[7])).usingRecursiveComparison().isEqualTo(model.split(rows[7]));
    assertThatIOException().isThrownBy(() -> Rpca.saveModel(model, path));
  }

  @Test
  void blocksComeBackInTheirOwnSizeAndSparkIsLeftAsItWas() {
    JavaSparkContext context = LocalSpark.context();
    String settings = context.getConf().toDebugString();
    int cached = context.getPersistentRDDs().size();
    BlockMatrix blocks = distributed().toBlockMatrix(16, 5);

    try (Parts<BlockMatrix> parts = Rpca.decompose(blocks);
        Parts<double[][]> local = Rpca.decompose(rows)) {
      assertThat(blocks.subtract(parts.lowRank()).toLocalMatrix().apply(7, 3))
          .isEqualTo(rows[7][3] - local.lowRank()[7][3]);
    }

    assertThat(context.getConf().toDebugString()).isEqualTo(settings);
    assertThat(context.getPersistentRDDs()).hasSizeLessThanOrEqualTo(cached);
  }

  @Test
  void anInterruptCancelsAndFreesTheInputToo() {
    int cached = LocalSpark.context().getPersistentRDDs().size();
    Auto solver = Auto.defaults().withListener(iteration -> Thread.currentThread().interrupt());

    Throwable failure = catchThrowable(() -> Rpca.decompose(distributed(), solver));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(failure).isInstanceOf(CancellationException.class);
    assertThat(LocalSpark.context().getPersistentRDDs()).hasSizeLessThanOrEqualTo(cached);
  }

  private IndexedRowMatrix distributed() {
    List<IndexedRow> indexed =
        IntStream.range(0, rows.length)
            .mapToObj(i -> new IndexedRow(i, Vectors.dense(rows[i])))
            .toList();
    return new IndexedRowMatrix(
        LocalSpark.context().parallelize(indexed, 3).rdd().retag(IndexedRow.class));
  }

  private static double[][] planted() {
    Random random = new Random(1);
    double[][] rows =
        Reference.gaussian(60, 1, random)
            .multiply(Reference.gaussian(1, 12, random))
            .add(Reference.gaussian(60, 12, random).scalarMultiply(0.01))
            .getData();
    rows[7][3] += 9;
    return rows;
  }
}
