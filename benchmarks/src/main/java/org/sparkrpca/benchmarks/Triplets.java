package org.sparkrpca.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import org.apache.spark.storage.StorageLevel;
import org.sparkrpca.benchmarks.Bench.Timed;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.jobs.io.image.ImageFormat;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Mllib;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Workspace;
import org.sparkrpca.linalg.panel.SparkEngine;
import org.sparkrpca.linalg.svd.PartialSvd;
import org.sparkrpca.linalg.svd.Spectrum;
import org.sparkrpca.linalg.svd.SvdMethod;

/**
 * The top ten singular triplets of a folder of images, once it is in memory. The arguments are the
 * folder, {@code ours}, {@code ours-transposed} or {@code mllib}, and that side's tolerance.
 */
public final class Triplets {
  private static final int COUNT = 10;

  private Triplets() {}

  public static void main(String[] arguments) throws IOException {
    try (JavaSparkContext spark = Bench.spark();
        Workspace workspace = new Workspace("images")) {
      Source folder = Source.at(SparkEngine.of(spark), Storage.of(spark), new Path(arguments[0]));
      Matrix frames = new ImageFormat().open(folder, ReadOptions.DEFAULTS).matrix();
      String side = arguments[1];
      Matrix matrix = workspace.keep(side.equals("ours-transposed") ? frames.transpose() : frames);
      matrix.norm();
      double tolerance = Double.parseDouble(arguments[2]);
      Timed<Spectrum> found =
          side.equals("mllib")
              ? byMllib(matrix, tolerance)
              : Bench.timed(() -> ours(matrix, tolerance));
      Timed<Double> residual = Bench.timed(() -> largestResidual(matrix, found.value()));
      Bench.print(
          Map.of(
              "seconds", found.seconds(),
              "values", found.value().values(),
              "residual", residual.value(),
              "secondsChecking", residual.seconds()));
    }
  }

  private static Spectrum ours(Matrix matrix, double tolerance) {
    Spectrum top = new PartialSvd(SvdMethod.AUTO, COUNT, 0).above(matrix, 0, tolerance);
    top.shrink(matrix, 0).left().norm();
    return top;
  }

  private static Timed<Spectrum> byMllib(Matrix matrix, double tolerance) {
    RowMatrix rows = Mllib.toIndexedRowMatrix(matrix).toRowMatrix();
    rows.rows().persist(StorageLevel.MEMORY_ONLY()).count();
    return Bench.timed(
        () -> {
          var svd = rows.computeSVD(COUNT, true, 1e-9, 300, tolerance, "auto");
          svd.U().rows().count();
          Dense transposed = new Dense(COUNT, matrix.columns(), svd.V().toArray());
          return new Spectrum(svd.s().toArray(), transposed.transpose());
        });
  }

  /** The largest ‖Mᵀu − σ·v‖/σ₁, with u = M·v/σ. */
  private static double largestResidual(Matrix matrix, Spectrum top) {
    double[] sigma = top.values();
    Dense image = new Pass().transposeTimes(matrix, matrix.times(top.vectors())).get();
    double[] squares = Arrays.stream(sigma).map(value -> value * value).toArray();
    double[] norms = image.minus(top.vectors().scaleColumns(squares)).columnNorms();
    return IntStream.range(0, COUNT).mapToDouble(k -> norms[k] / sigma[k]).max().orElseThrow()
        / sigma[0];
  }
}
