package org.sparkrpca.solvers.loop;

import java.util.function.BooleanSupplier;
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
    Consumer<Iteration> listener,
    BooleanSupplier deadline) {

  /** Checks the ranges. */
  public Settings {
    Range.require(tolerance >= 0 && tolerance < 1, "The tolerance", "in [0, 1)", tolerance);
    Range.require(maxIterations >= 1, "The iteration limit", "at least 1", maxIterations);
    Range.require(maxRank >= 1, "The largest rank", "at least 1", maxRank);
  }

  /** No cap on the rank, the automatic SVD, seed 0, no listener and no deadline. */
  public static Settings of(double tolerance, int maxIterations) {
    return new Settings(
        tolerance,
        maxIterations,
        Integer.MAX_VALUE,
        SvdMethod.AUTO,
        0,
        iteration -> {},
        () -> false);
  }

  public Settings withTolerance(double value) {
    return new Settings(value, maxIterations, maxRank, svd, seed, listener, deadline);
  }

  public Settings withMaxIterations(int value) {
    return new Settings(tolerance, value, maxRank, svd, seed, listener, deadline);
  }

  public Settings withMaxRank(int value) {
    return new Settings(tolerance, maxIterations, value, svd, seed, listener, deadline);
  }

  public Settings withSvd(SvdMethod value) {
    return new Settings(tolerance, maxIterations, maxRank, value, seed, listener, deadline);
  }

  public Settings withSeed(long value) {
    return new Settings(tolerance, maxIterations, maxRank, svd, value, listener, deadline);
  }

  public Settings withListener(Consumer<Iteration> value) {
    return new Settings(tolerance, maxIterations, maxRank, svd, seed, value, deadline);
  }

  public Settings withDeadline(BooleanSupplier value) {
    return new Settings(tolerance, maxIterations, maxRank, svd, seed, listener, value);
  }
}
