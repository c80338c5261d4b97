package org.sparkrpca.linalg.matrix;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Panels;

/** The panels of some matrices that were made together. */
final class Store {
  /** What a pass makes of one panel: its part of each new matrix, and each fold's summary. */
  record Block(List<Panel> panels, List<Object> summaries) implements Serializable {}

  private final Supplier<Panels<Block>> source;
  private final boolean cached;
  private @Nullable Panels<Block> blocks;
  private int owners;

  private Store(Supplier<Panels<Block>> source, boolean cached) {
    this.source = source;
    this.cached = cached;
  }

  /** Panels that are read, or shuffled, again for each pass. */
  static Store streaming(Supplier<Panels<Panel>> panels) {
    return new Store(
        () -> panels.get().map((index, panel) -> new Block(List.of(panel), List.of())), false);
  }

  static Store caching(Panels<Block> blocks, String name) {
    Panels<Block> kept = blocks.cache(name, (index, block) -> new Block(block.panels(), List.of()));
    return new Store(() -> kept, true);
  }

  boolean cached() {
    return cached;
  }

  synchronized void own() {
    owners++;
  }

  synchronized void disown() {
    if (--owners == 0) {
      blocks().release();
    }
  }

  synchronized Panels<Block> blocks() {
    if (blocks == null) {
      blocks = source.get();
    }
    return blocks;
  }
}
