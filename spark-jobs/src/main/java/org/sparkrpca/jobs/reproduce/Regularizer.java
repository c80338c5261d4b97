package org.sparkrpca.jobs.reproduce;

import java.util.List;
import org.sparkrpca.solvers.nonconvex.Penalty;

/** A row of the nonconvex paper's Tables 5.3 and 5.4. */
public record Regularizer(String name, Penalty penalty) {
  public static final List<Regularizer> OF_TABLES =
      List.of(
          new Regularizer("bridge, p = 1", Penalty.bridge(1)),
          new Regularizer("bridge, p = 0.5", Penalty.bridge(0.5)),
          new Regularizer("fraction, alpha = 1", Penalty.fraction(1)),
          new Regularizer("fraction, alpha = 2", Penalty.fraction(2)),
          new Regularizer("logistic, alpha = 1", Penalty.logistic(1)),
          new Regularizer("logistic, alpha = 2", Penalty.logistic(2)));
}
