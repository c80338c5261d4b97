package org.sparkrpca.linalg.matrix;

import java.io.Serializable;

/** Rows of one matrix as a function of the same rows of others. Threads share one instance. */
@FunctionalInterface
public interface RowKernel extends Serializable {
  /** Sets every entry of the tile's rows, row after row at the start of {@code out}. */
  void apply(Tile tile, double[] out);

  /** The size of what it reads anew for every tile, such as the small factor of a product. */
  default long bytes() {
    return 0;
  }
}
