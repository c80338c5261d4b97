package org.sparkrpca.linalg.panel;

import java.util.function.Supplier;

/**
 * Sees all that the driver learns from a {@link SparkEngine}, and all that it caches there. A
 * deterministic program that is given its recorded answers again therefore reaches its old state
 * without a single pass, and needs only a copy of what was cached by then to go on.
 */
public interface Journal {
  /** Runs every pass, and keeps nothing. */
  Journal NONE =
      new Journal() {
        @Override
        public <R> R answer(Supplier<R> pass) {
          return pass.get();
        }

        @Override
        public void cached(Cache<?> cache) {}
      };

  /** What {@link Panels#cache} keeps. */
  interface Cache<T> {
    boolean released();

    Panels<T> panels();

    /** From now on, takes any panel that it lacks from a copy, and forgets how it was computed. */
    void restoreFrom(Panels<T> copy);
  }

  /**
   * The result of {@link Panels#collect} or {@link Panels#merge}, from the pass or from a record.
   * The pass may itself ask for answers.
   */
  <R> R answer(Supplier<R> pass);

  /** Announces a new cache, before the pass that fills it. */
  void cached(Cache<?> cache);
}
