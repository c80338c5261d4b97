package org.sparkrpca.linalg.matrix;

import org.sparkrpca.linalg.dense.Dot;

/** ⟨A, B⟩, in an array of one. */
record InnerProduct() implements Fold.OfEntries<double[]> {
  @Override
  public double[] start() {
    return new double[1];
  }

  @Override
  public void add(double[] sum, double[][] inputs, int count) {
    sum[0] += Dot.of(inputs[0], 0, inputs[1], count);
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
