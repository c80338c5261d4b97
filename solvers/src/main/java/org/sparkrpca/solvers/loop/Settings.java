package org.sparkrpca.solvers.loop;

import java.util.function.Consumer;
import org.sparkrpca.linalg.svd.SvdMethod;
import org.sparkrpca.solvers.Iteration;

/** The settings that all solvers share. */
public record Settings(
    double tolerance,
    int maxIterations,
    int maxRank,
    SvdMethod svd,
    long seed,
    Consumer<Iteration> listener) {

  /** Checks the ranges. */
  public Settings {
    Range.require(tolerance >= 0 && tolerance < 1, "The tolerance", "in [0, 1)", tolerance);
    Range.require(maxIterations >= 1, "The iteration limit", "at least 1", maxIterations);
    Range.require(maxRank >= 1, "The largest rank", "at least 1", maxRank);
  }

  /** No cap on the rank, the automatic SVD, seed 0 and no listener. */
  public static Settings of(double tolerance, int maxIterations) {
    return new Settings(
        tolerance, maxIterations, Integer.MAX_VALUE, SvdMethod.AUTO, 0, iteration -> {});
  }

  public Settings withTolerance(double value) {
    return new Settings(value, maxIterations, maxRank, svd, seed, listener);
  }

  public Settings withMaxIterations(int value) {
    return new Settings(tolerance, value, maxRank, svd, seed, listener);
  }

  public Settings withMaxRank(int value) {
    return new Settings(tolerance, maxIterations, value, svd, seed, listener);
  }

  public Settings withSvd(SvdMethod value) {
    return new Settings(tolerance, maxIterations, maxRank, value, seed, listener);
  }

  public Settings withSeed(long value) {
    return new Settings(tolerance, maxIterations, maxRank, svd, value, listener);
  }

  public Settings withListener(Consumer<Iteration> value) {
    return new Settings(tolerance, maxIterations, maxRank, svd, seed, value);
  }
}
