package org.sparkrpca.solvers.planted;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;

/**
 * Random matrices. Each row of each named matrix has its own stream, so a seed gives the same bits
 * however the rows are cut into panels.
 */
record Draws(Engine engine, Layout layout, long seed) {
  interface Entry extends Serializable {
    double draw(SplittableRandom random);
  }

  interface Row extends Serializable {
    void fill(SplittableRandom random, double[] row);
  }

  Matrix rows(String name, Row source) {
    long key = key(name);
    int columns = layout.columns();
    return Matrix.generate(
        engine,
        layout,
        (tile, out) -> {
          double[] row = new double[columns];
          for (int i = 0; i < tile.rows(); i++) {
            source.fill(new SplittableRandom(key + tile.firstRow() + i), row);
            System.arraycopy(row, 0, out, i * columns, columns);
          }
        });
  }

  /** Entries that are drawn with the given chance, and are otherwise zero. */
  Matrix scattered(String name, double chance, Entry entry) {
    return rows(
        name,
        (random, row) ->
            Arrays.setAll(row, j -> random.nextDouble() < chance ? entry.draw(random) : 0));
  }

  /** The matrix with Gaussian noise added. */
  Matrix noisy(Matrix matrix, double deviation) {
    Row gaussian = (random, row) -> Arrays.setAll(row, j -> random.nextGaussian());
    return deviation == 0 ? matrix : matrix.plus(deviation, rows("noise", gaussian));
  }

  /** The matrix with entries missing, at the same places in every call. */
  Matrix sampled(Matrix matrix, double ratio) {
    return ratio == 1 ? matrix : matrix.plus(scattered("gaps", 1 - ratio, random -> Double.NaN));
  }

  /** Seeds the streams of one name. */
  long key(String name) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + name.hashCode()).nextLong();
  }
}
