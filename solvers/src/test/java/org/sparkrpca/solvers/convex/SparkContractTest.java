package org.sparkrpca.solvers.convex;

import org.junit.jupiter.api.Tag;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.testing.LocalSpark;

/** Some 40,000 Spark jobs. {@link OnSparkTest} is the quick check. */
@Tag("slow")
class SparkContractTest extends SolverContract {
  @Override
  Engine engine() {
    return LocalSpark.engine();
  }
}
