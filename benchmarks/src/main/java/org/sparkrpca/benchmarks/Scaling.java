package org.sparkrpca.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.sparkrpca.benchmarks.Bench.Timed;
import org.sparkrpca.linalg.matrix.Fold;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Workspace;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.linalg.panel.SparkEngine;
import org.sparkrpca.linalg.shrink.ThetaSearch;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.convex.Admip;
import org.sparkrpca.solvers.planted.Outliers;
import org.sparkrpca.solvers.planted.RandomProblem;

/**
 * The cost of an iteration of ADMIP with noise, at a fixed rank: at the given rows and columns,
 * with ten times the rows, and with ten times the columns.
 */
public final class Scaling {
  private static final int RANK = 10;
  private static final int ITERATIONS = 8;

  private Scaling() {}

  public static void main(String[] arguments) throws IOException, TimeoutException {
    long rows = Long.parseLong(arguments[0]);
    int columns = Integer.parseInt(arguments[1]);
    try (JavaSparkContext spark = Bench.spark()) {
      Traffic traffic = Traffic.of(spark);
      // The first run only gives the JIT its time.
      measure(spark, traffic, rows, columns);
      Bench.print(
          Map.of(
              "sizes",
              List.of(
                  measure(spark, traffic, rows, columns),
                  measure(spark, traffic, 10 * rows, columns),
                  measure(spark, traffic, rows, 10 * columns))));
    }
  }

  private static Map<String, Object> measure(
      JavaSparkContext spark, Traffic traffic, long rows, int columns) throws TimeoutException {
    RandomProblem problem =
        new RandomProblem(rows, columns, RANK, 0.05, Outliers.MATCHED, 40, 1, 1);
    try (Workspace workspace = new Workspace("scaling")) {
      Matrix d = workspace.keep(problem.on(SparkEngine.of(spark)).data(), Precision.FLOAT);
      d.norm();
      traffic.sinceLastAsked();
      Timed<Decomposition> solved =
          Bench.timed(
              () ->
                  Admip.defaults()
                      .withNoise(problem.noise())
                      .withGrowth(1.5)
                      .withMaxRank(RANK)
                      .withMaxIterations(ITERATIONS)
                      .solve(d));
      try (Decomposition result = solved.value()) {
        Traffic.Counts counts = traffic.sinceLastAsked();
        Matrix r = workspace.keep(d.minus(result.lowRank()), Precision.FLOAT);
        r.norm();
        return Map.of(
            "rows", rows,
            "columns", columns,
            "seconds", solved.seconds(),
            "iteration", median(result.history().stream().mapToDouble(step -> step.seconds())),
            "thetaSearch", thetaSearch(r, result),
            "reading", medianSeconds(() -> new Pass().fold(new Reading(), r).get()),
            "passesPerIteration", (double) counts.jobs() / result.iterations(),
            "driverBytes", counts.largestResult(),
            "storedBytes", result.peakStoredBytes());
      }
    }
  }

  /** As passes of its own. In a solve, the first of them is the pass that writes R. */
  private static double thetaSearch(Matrix r, Decomposition result) {
    Map<String, Object> used = result.parameters();
    double delta = number(used, "delta");
    double rho = number(used, "rho") * Math.pow(number(used, "growth"), ITERATIONS - 2);
    double floor = number(used, "xi") / rho;
    return medianSeconds(() -> ThetaSearch.threshold(r, delta, floor));
  }

  private static double medianSeconds(Supplier<?> work) {
    return median(DoubleStream.generate(() -> Bench.timed(work).seconds()).limit(5));
  }

  /** A pass that only reads: the part of ThetaSearch's first pass that a solve has paid for. */
  private record Reading() implements Fold.OfEntries<double[]> {
    @Override
    public double[] start() {
      return new double[0];
    }

    @Override
    public void add(double[] nothing, double[][] inputs, int count) {}

    @Override
    public double[] merge(double[] earlier, double[] later) {
      return earlier;
    }

    @Override
    public long bytes() {
      return 0;
    }
  }

  private static double number(Map<String, Object> parameters, String name) {
    return (Double) parameters.getOrDefault(name, Double.NaN);
  }

  private static double median(DoubleStream stream) {
    double[] values = stream.toArray();
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
