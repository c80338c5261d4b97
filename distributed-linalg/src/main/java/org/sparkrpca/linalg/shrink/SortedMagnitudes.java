package org.sparkrpca.linalg.shrink;

import java.io.Serializable;
import java.util.Arrays;
import org.sparkrpca.linalg.matrix.Fold;

/** The magnitudes inside a bracket: each panel sorts its own, and the sorted runs are merged. */
record SortedMagnitudes(double low, double high, long expectedPerPanel)
    implements Fold.OfEntries<SortedMagnitudes.Run> {
  /** A growing array. */
  static final class Run implements Serializable {
    double[] values;
    private int size;

    Run(double[] values) {
      this.values = values;
    }

    private void add(double value) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
      }
      values[size++] = value;
    }
  }

  static SortedMagnitudes in(Bracket bracket, int panels) {
    return new SortedMagnitudes(bracket.low(), bracket.high(), bracket.inside() / panels);
  }

  @Override
  public Run start() {
    return new Run(new double[16]);
  }

  @Override
  public void add(Run run, double[][] inputs, int count) {
    double[] values = inputs[0];
    long lowBits = Double.doubleToRawLongBits(low);
    long lastBits = Double.doubleToRawLongBits(high) - 1;
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(values[i]) & Long.MAX_VALUE;
      // One rarely taken branch instead of two unpredictable ones.
      if (((bits - lowBits) | (lastBits - bits)) >= 0) {
        run.add(Math.abs(values[i]));
      }
    }
  }

  @Override
  public Run finish(Run run) {
    double[] sorted = Arrays.copyOf(run.values, run.size);
    Arrays.sort(sorted);
    return new Run(sorted);
  }

  @Override
  public Run merge(Run earlier, Run later) {
    double[] a = earlier.values;
    double[] b = later.values;
    double[] merged = new double[a.length + b.length];
    int i = 0;
    int j = 0;
    for (int k = 0; k < merged.length; k++) {
      merged[k] = j == b.length || (i < a.length && a[i] <= b[j]) ? a[i++] : b[j++];
    }
    return new Run(merged);
  }

  @Override
  public long bytes() {
    return 8 * expectedPerPanel;
  }
}
