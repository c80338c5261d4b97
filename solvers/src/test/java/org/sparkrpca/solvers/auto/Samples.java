package org.sparkrpca.solvers.auto;

import java.util.Arrays;
import java.util.Random;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.testing.Reference;

/** Small matrices to test with. */
final class Samples {
  interface Entry {
    double at(int row, int column);
  }

  private Samples() {}

  static double[][] array(int rows, int columns, Entry entry) {
    double[][] entries = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        entries[i][j] = entry.at(i, j);
      }
    }
    return entries;
  }

  static Matrix matrix(double[][] rows) {
    return Matrix.of(Engine.inMemory(), rows);
  }

  static Matrix matrix(int rows, int columns, Entry entry) {
    return matrix(array(rows, columns, entry));
  }

  /** The product of two standard normal factors. */
  static double[][] lowRank(int rows, int columns, int rank, Random random) {
    return rank == 0
        ? new double[rows][columns]
        : Reference.gaussian(rows, rank, random)
            .multiply(Reference.gaussian(rank, columns, random))
            .getData();
  }

  static double[] entries(Matrix matrix) {
    return Arrays.stream(matrix.toArray()).flatMapToDouble(Arrays::stream).toArray();
  }
}
