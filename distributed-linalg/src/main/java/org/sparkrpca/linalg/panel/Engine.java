package org.sparkrpca.linalg.panel;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** Where panels live and tasks run: a {@link SparkEngine}, or this JVM's memory. */
public interface Engine {
  /** Makes the value with a given index, on an executor. */
  @FunctionalInterface
  interface Source<T> extends Serializable {
    T make(int index) throws IOException;
  }

  /** The engine for arrays that fit in this JVM. It gives the same bits as Spark, without it. */
  static Engine inMemory() {
    return MemoryPanels.ENGINE;
  }

  /** {@code count} values, each made by its own task whenever it is needed. */
  <T> Panels<T> generate(int count, Source<T> source);

  /** Values that the driver holds, one to a task. */
  <T> Panels<T> distribute(List<T> values);
}
