package org.sparkrpca.benchmarks;

import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageCompleted;

/** Counts Spark's jobs, and the bytes that they bring to the driver. */
final class Traffic extends SparkListener {
  /** How many jobs ran, and the most bytes that the tasks of one stage returned together. */
  record Counts(int jobs, long largestResult) {}

  private final JavaSparkContext spark;
  private volatile Counts counts = new Counts(0, 0);

  private Traffic(JavaSparkContext spark) {
    this.spark = spark;
  }

  static Traffic of(JavaSparkContext spark) {
    Traffic traffic = new Traffic(spark);
    spark.sc().addSparkListener(traffic);
    return traffic;
  }

  /** To be asked while no job runs. */
  Counts sinceLastAsked() throws TimeoutException {
    spark.sc().listenerBus().waitUntilEmpty();
    Counts counted = counts;
    counts = new Counts(0, 0);
    return counted;
  }

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    counts = new Counts(counts.jobs() + 1, counts.largestResult());
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted stage) {
    long bytes = stage.stageInfo().taskMetrics().resultSize();
    counts = new Counts(counts.jobs(), Math.max(counts.largestResult(), bytes));
  }
}
