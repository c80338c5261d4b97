package org.sparkrpca.linalg.matrix;

/**
 * The same few whole rows of some matrices, the first being row {@code firstRow}. Each input lies
 * row after row at the start of its array, which may be longer, is reused, and must not be changed.
 */
public record Tile(long firstRow, int rows, double[][] inputs) {
  public double[] input(int index) {
    return inputs[index];
  }
}
