package org.sparkrpca.linalg.matrix;

/** ⟨A, B⟩, in an array of one. Until then each place in a run has its own sum, which vectorises. */
record InnerProduct() implements Fold.OfEntries<double[]> {
  @Override
  public double[] start() {
    return new double[RUN];
  }

  @Override
  public void add(double[] sums, double[][] inputs, int count) {
    double[] a = inputs[0];
    double[] b = inputs[1];
    for (int i = 0; i < count; i++) {
      sums[i] += a[i] * b[i];
    }
  }

  @Override
  public double[] finish(double[] sums) {
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return new double[] {total};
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
