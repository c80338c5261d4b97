package org.sparkrpca.solvers.convex;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.testing.LocalSpark;

/** Some 40,000 Spark jobs. {@link OnSparkTest} is the quick check. */
@Tag("slow")
@Execution(ExecutionMode.CONCURRENT)
class SparkContractTest extends SolverContract {
  @Override
  Engine engine() {
    return LocalSpark.engine();
  }
}
