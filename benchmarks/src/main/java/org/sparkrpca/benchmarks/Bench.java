package org.sparkrpca.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** What the programs share: Spark, a clock and the output. */
final class Bench {
  /** A result, and how long it took. */
  record Timed<T>(T value, double seconds) {}

  private Bench() {}

  /** Embedded Spark. Its settings, those of conf/embedded.conf, come as system properties. */
  static JavaSparkContext spark() {
    return new JavaSparkContext(new SparkConf().setMaster("local[*]").setAppName("benchmark"));
  }

  static <T> Timed<T> timed(Supplier<T> work) {
    long start = System.nanoTime();
    T value = work.get();
    return new Timed<>(value, (System.nanoTime() - start) / 1e9);
  }

  static void print(Map<String, ?> figures) throws IOException {
    System.out.println(new ObjectMapper().writeValueAsString(figures));
  }
}
