package org.sparkrpca.jobs.reproduce;

import org.sparkrpca.solvers.planted.Outliers;
import org.sparkrpca.solvers.planted.RandomProblem;

/** A kind of square random problem: the papers' SNR, c_r, c_s and SR. */
public record Scenario(double snr, double rankShare, double outlierShare, double sampling) {
  RandomProblem problem(int n, Outliers outliers, long seed) {
    // The slack keeps 0.05·60 = 3.0000000000000004 from becoming 4.
    int rank = (int) Math.ceil(rankShare * n - 1e-9);
    return new RandomProblem(n, n, rank, outlierShare, outliers, snr, sampling, seed);
  }
}
