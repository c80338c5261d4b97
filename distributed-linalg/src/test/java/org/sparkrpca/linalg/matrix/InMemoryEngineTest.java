package org.sparkrpca.linalg.matrix;

import org.sparkrpca.linalg.panel.Engine;

class InMemoryEngineTest extends EngineContract {
  @Override
  Engine engine() {
    return Engine.inMemory();
  }
}
