package org.sparkrpca.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.dense.Dense;

/** The rate of dgemm and the bandwidth of a copy, on all cores at once: the best of five tries. */
public final class Machine {
  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final int ORDER = 1200;
  private static final int COPIED = 1 << 24;

  private Machine() {}

  public static void main(String[] arguments) throws IOException {
    Dense square = Dense.gaussian(ORDER, ORDER, new SplittableRandom(0));
    double multiplying = best(() -> () -> square.times(square));
    double copying =
        best(
            () -> {
              double[] from = new SplittableRandom(0).doubles(COPIED).toArray();
              double[] to = new double[COPIED];
              return () -> System.arraycopy(from, 0, to, 0, COPIED);
            });
    Bench.print(
        Map.of(
            "blas",
            Blas.name(),
            "flopsPerSecond",
            2 * CORES * Math.pow(ORDER, 3) / multiplying,
            "bytesPerSecond",
            8.0 * CORES * COPIED / copying));
  }

  private static double best(Supplier<Runnable> task) {
    List<Runnable> tasks = Stream.generate(task).limit(CORES).toList();
    double best = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 5; round++) {
      long start = System.nanoTime();
      tasks.parallelStream().forEach(Runnable::run);
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
    }
    return best;
  }
}
