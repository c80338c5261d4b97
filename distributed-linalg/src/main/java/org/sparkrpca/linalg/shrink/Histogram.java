package org.sparkrpca.linalg.shrink;

import org.sparkrpca.linalg.matrix.Fold;

/**
 * The count and the sum of squares of the magnitudes in each of {@code bins} adjacent ranges, with
 * one more bin below them and one above. Non-negative doubles are ordered like their bit patterns,
 * so a bin is a range of 2^shift patterns, and finding it takes a subtraction and a shift.
 *
 * @param stride 1 to count every entry, or the distance between those of a sample
 */
record Histogram(long lowBits, int shift, int bins, int stride)
    implements Fold.OfEntries<double[]> {
  private static final int LOG_BINS = 12;

  /** Bins that cover at least [low, high). */
  static Histogram covering(double low, double high, int stride) {
    long lowBits = Double.doubleToRawLongBits(low);
    long last = Math.max(0, Double.doubleToRawLongBits(high) - lowBits - 1);
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(last) - LOG_BINS);
    return new Histogram(lowBits, shift, (int) (last >> shift) + 1, stride);
  }

  /** Where bin {@code bin} ends and the next begins. Bin 0 is the one below the range. */
  double end(int bin) {
    long infinity = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
    return Double.longBitsToDouble(lowBits + Math.min((long) bin << shift, infinity - lowBits));
  }

  static long count(double[] table, int bin) {
    return (long) table[2 * bin];
  }

  static double squares(double[] table, int bin) {
    return table[2 * bin + 1];
  }

  @Override
  public double[] start() {
    return new double[2 * (bins + 2)];
  }

  @Override
  public void add(double[] table, double[][] inputs, int count) {
    double[] values = inputs[0];
    long top = bins + 1L;
    for (int i = 0; i < count; i += stride) {
      double value = values[i];
      long bin = (((Double.doubleToRawLongBits(value) & Long.MAX_VALUE) - lowBits) >> shift) + 1;
      // Clamped to [0, top] by masks, since branches here would be unpredictable.
      bin &= ~(bin >> 63);
      bin = top + ((bin - top) & ((bin - top) >> 63));
      table[2 * (int) bin] += 1;
      table[2 * (int) bin + 1] += value * value;
    }
  }

  @Override
  public double[] merge(double[] earlier, double[] later) {
    return Fold.sum(earlier, later);
  }

  @Override
  public long bytes() {
    return 16L * (bins + 2);
  }
}
