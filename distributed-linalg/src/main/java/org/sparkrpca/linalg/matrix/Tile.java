package org.sparkrpca.linalg.matrix;

/**
 * The same few whole rows of some matrices, the first being row {@code firstRow}. Each input lies
 * row after row at the start of its array, which may be longer, is reused, and must not be changed.
 */
public record Tile(long firstRow, int rows, double[][] inputs) {
  /** A few tiles of this size stay in a core's own cache. */
  private static final long FEWEST_BYTES = 128 << 10;

  private static final long MOST_BYTES = 4 << 20;

  /**
   * The most rows in a tile of so many columns.
   *
   * @param operand the bytes that BLAS goes through anew for each tile. A tile of four times that
   *     size repays it, and fewer than 32 rows never do
   */
  public static int height(int columns, long operand) {
    long bytes = Math.max(FEWEST_BYTES, Math.min(MOST_BYTES, 4 * operand));
    return (int) Math.max(32, Math.min(1024, bytes / Double.BYTES / columns));
  }

  public double[] input(int index) {
    return inputs[index];
  }
}
