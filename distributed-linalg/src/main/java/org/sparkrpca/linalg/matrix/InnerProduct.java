package org.sparkrpca.linalg.matrix;

/**
 * ⟨A, B⟩, in an array of one. Not BLAS's {@code ddot}, whose rounding may depend on where the
 * arrays lie in memory.
 */
record InnerProduct() implements Fold.OfEntries<double[]> {
  @Override
  public double[] start() {
    return new double[1];
  }

  @Override
  public void add(double[] sum, double[][] inputs, int count) {
    double[] a = inputs[0];
    double[] b = inputs[1];
    // Four running sums hide the latency of an addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < count; i++) {
      s0 += a[i] * b[i];
    }
    sum[0] += (s0 + s1) + (s2 + s3);
  }

  @Override
  public double[] merge(double[] earlier, double[] later) {
    return Fold.sum(earlier, later);
  }

  @Override
  public long bytes() {
    return 8;
  }
}
