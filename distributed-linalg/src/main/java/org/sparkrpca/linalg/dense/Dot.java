package org.sparkrpca.linalg.dense;

/**
 * Inner products. Not BLAS's {@code ddot}: a call costs more than a row, and its rounding may
 * depend on where the arrays lie in memory.
 */
public final class Dot {
  private Dot() {}

  /** Of {@code count} entries of x, from {@code start} on, and the first {@code count} of y. */
  public static double of(double[] x, int start, double[] y, int count) {
    // The JIT may not reorder one sum, and four hide the latency of an addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      s0 += x[start + i] * y[i];
      s1 += x[start + i + 1] * y[i + 1];
      s2 += x[start + i + 2] * y[i + 2];
      s3 += x[start + i + 3] * y[i + 3];
    }
    for (; i < count; i++) {
      s0 += x[start + i] * y[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
