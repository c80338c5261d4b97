package org.sparkrpca.linalg.matrix;

/**
 * The same few whole rows of some matrices, the first being row {@code firstRow}. Each input lies
 * row after row at the start of its array, which may be longer, is reused, and must not be changed.
 */
public record Tile(long firstRow, int rows, double[][] inputs) {
  private static final int ENTRIES = 1 << 18;

  /**
   * The most rows in a tile of so many columns: about 2 MB. BLAS repacks its small operand in every
   * call, which fewer than 32 rows would not repay.
   */
  public static int height(int columns) {
    return Math.max(32, Math.min(1024, ENTRIES / columns));
  }

  public double[] input(int index) {
    return inputs[index];
  }
}
