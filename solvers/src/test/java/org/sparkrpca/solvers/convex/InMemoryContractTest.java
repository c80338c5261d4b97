package org.sparkrpca.solvers.convex;

import org.sparkrpca.linalg.panel.Engine;

class InMemoryContractTest extends SolverContract {
  @Override
  Engine engine() {
    return Engine.inMemory();
  }
}
