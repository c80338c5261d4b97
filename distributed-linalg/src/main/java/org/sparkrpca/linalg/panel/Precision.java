package org.sparkrpca.linalg.panel;

/** How entries are stored. Formulas always work in doubles. */
public enum Precision {
  /** Integers from 0 to 255; other values are rounded and clamped, and NaN becomes 0. */
  BYTE(1),
  FLOAT(4),
  DOUBLE(8);

  private final int bytes;

  Precision(int bytes) {
    this.bytes = bytes;
  }

  /** The size of an entry. */
  public int bytes() {
    return bytes;
  }

  /** A panel of zeros. */
  public Panel allocate(int rows, int columns) {
    int entries = Math.multiplyExact(rows, columns);
    return switch (this) {
      case BYTE -> new Panel.Bytes(rows, columns, new byte[entries]);
      case FLOAT -> new Panel.Floats(rows, columns, new float[entries]);
      case DOUBLE -> new Panel.Doubles(rows, columns, new double[entries]);
    };
  }
}
