package org.sparkrpca.linalg.panel;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A run of rows across all columns, row after row in one primitive array. NaN marks a missing
 * entry. Whoever allocates a panel fills it; after that it never changes, since tasks are retried.
 */
public sealed interface Panel extends Serializable {
  int rows();

  int columns();

  Precision precision();

  /** The primitive array, for {@link System#arraycopy} between panels of one precision. */
  Object values();

  /** Copies {@code count} entries, starting with entry {@code from}, to the start of an array. */
  void read(int from, int count, double[] target);

  /** Sets {@code count} entries, starting with entry {@code from}, from the start of an array. */
  void write(int from, int count, double[] source);

  /** Unsigned bytes. */
  record Bytes(int rows, int columns, byte[] values) implements Panel {
    // A table look-up is quicker than the conversion, which the JIT does not vectorise.
    private static final double[] WIDENED = IntStream.range(0, 256).asDoubleStream().toArray();

    @Override
    public Precision precision() {
      return Precision.BYTE;
    }

    @Override
    public void read(int from, int count, double[] target) {
      for (int i = 0; i < count; i++) {
        target[i] = WIDENED[values[from + i] & 0xff];
      }
    }

    @Override
    public void write(int from, int count, double[] source) {
      for (int i = 0; i < count; i++) {
        values[from + i] = (byte) Math.max(0, Math.min(255, (int) (source[i] + 0.5)));
      }
    }
  }

  /** 32-bit floating point. */
  record Floats(int rows, int columns, float[] values) implements Panel {
    @Override
    public Precision precision() {
      return Precision.FLOAT;
    }

    @Override
    public void read(int from, int count, double[] target) {
      for (int i = 0; i < count; i++) {
        target[i] = values[from + i];
      }
    }

    @Override
    public void write(int from, int count, double[] source) {
      for (int i = 0; i < count; i++) {
        values[from + i] = (float) source[i];
      }
    }
  }

  /** 64-bit floating point. */
  record Doubles(int rows, int columns, double[] values) implements Panel {
    @Override
    public Precision precision() {
      return Precision.DOUBLE;
    }

    @Override
    public void read(int from, int count, double[] target) {
      System.arraycopy(values, from, target, 0, count);
    }

    @Override
    public void write(int from, int count, double[] source) {
      System.arraycopy(source, 0, values, from, count);
    }
  }
}
