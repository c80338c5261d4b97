package org.sparkrpca.linalg.matrix;

/** An array to which every tile adds something: column sums, a product Aᵀ·B, a histogram. */
record RowSums(int length, Pass.Summand summand) implements Fold.OfRows<double[]> {
  @Override
  public double[] start() {
    return new double[length];
  }

  @Override
  public void add(double[] sums, Tile tile) {
    summand.addTo(sums, tile);
  }

  @Override
  public double[] merge(double[] earlier, double[] later) {
    return Fold.sum(earlier, later);
  }

  @Override
  public long bytes() {
    return 8L * length;
  }
}
