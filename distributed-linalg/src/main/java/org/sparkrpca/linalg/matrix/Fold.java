package org.sparkrpca.linalg.matrix;

import java.io.Serializable;

/**
 * A small summary of matrices. Each panel fills a new, mutable, serializable {@code T}, and these
 * are merged in panel order.
 */
public sealed interface Fold<T> extends Serializable {
  T start();

  /** A panel's summary as it should travel. */
  default T finish(T summary) {
    return summary;
  }

  /** Must leave its arguments unchanged. */
  T merge(T earlier, T later);

  /** About how large one finished summary is. */
  long bytes();

  /** The usual merge: two arrays added into a new one. */
  static double[] sum(double[] earlier, double[] later) {
    double[] sum = new double[earlier.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = earlier[i] + later[i];
    }
    return sum;
  }

  /** A fold to which the places of the entries do not matter. */
  non-sealed interface OfEntries<T> extends Fold<T> {
    /** The most entries that come at a time. */
    int RUN = 1024;

    /** Takes in the first {@code count} entries of each input. */
    void add(T summary, double[][] inputs, int count);
  }

  /** A fold that needs whole rows. */
  non-sealed interface OfRows<T> extends Fold<T> {
    void add(T summary, Tile tile);
  }
}
