package org.sparkrpca.solvers.nonconvex;

import org.jtransforms.fft.DoubleFFT_1D;
import org.sparkrpca.linalg.matrix.Formula;
import org.sparkrpca.linalg.matrix.RowKernel;
import org.sparkrpca.linalg.matrix.Tile;

/**
 * Multiplies frequency (i, j) of each plane by gain(down[i]·across[j]). That multiplier is real and
 * even, so two planes share one complex FFT as its real and imaginary parts. The transform is built
 * from one-dimensional ones, because the library's two-dimensional one starts threads of its own.
 */
record FourierFilter(Frames frames, double[] down, double[] across, Formula.Of1 gain)
    implements RowKernel {

  @Override
  public void apply(Tile tile, double[] out) {
    DoubleFFT_1D rowFft = new DoubleFFT_1D(frames.width());
    DoubleFFT_1D columnFft = new DoubleFFT_1D(frames.height());
    double[][] gains = gainsByColumn();
    double[][] rows = new double[frames.height()][2 * frames.width()];
    double[] column = new double[2 * frames.height()];
    for (int real = 0; real < frames.planes(tile); real += 2) {
      // The last of an odd number of planes is paired with itself.
      int imaginary = Math.min(real + 1, frames.planes(tile) - 1);
      for (int y = 0; y < rows.length; y++) {
        pack(tile.input(0), frames.start(real, y), frames.start(imaginary, y), rows[y]);
        rowFft.complexForward(rows[y]);
      }
      for (int x = 0; x < gains.length; x++) {
        filterColumn(rows, x, gains[x], columnFft, column);
      }
      for (int y = 0; y < rows.length; y++) {
        rowFft.complexInverse(rows[y], false);
        unpack(rows[y], out, frames.start(real, y), frames.start(imaginary, y));
      }
    }
  }

  /** With the 1/(height·width) that the unscaled inverse transforms leave out. */
  private double[][] gainsByColumn() {
    double scale = 1.0 / down.length / across.length;
    double[][] gains = new double[across.length][down.length];
    for (int x = 0; x < across.length; x++) {
      for (int y = 0; y < down.length; y++) {
        gains[x][y] = scale * gain.apply(down[y] * across[x]);
      }
    }
    return gains;
  }

  private static void filterColumn(
      double[][] rows, int x, double[] gains, DoubleFFT_1D fft, double[] column) {
    for (int y = 0; y < rows.length; y++) {
      column[2 * y] = rows[y][2 * x];
      column[2 * y + 1] = rows[y][2 * x + 1];
    }
    fft.complexForward(column);
    for (int y = 0; y < rows.length; y++) {
      column[2 * y] *= gains[y];
      column[2 * y + 1] *= gains[y];
    }
    fft.complexInverse(column, false);
    for (int y = 0; y < rows.length; y++) {
      rows[y][2 * x] = column[2 * y];
      rows[y][2 * x + 1] = column[2 * y + 1];
    }
  }

  private void pack(double[] in, int real, int imaginary, double[] row) {
    for (int x = 0; x < frames.width(); x++) {
      row[2 * x] = in[real + x * frames.channels()];
      row[2 * x + 1] = in[imaginary + x * frames.channels()];
    }
  }

  private void unpack(double[] row, double[] out, int real, int imaginary) {
    for (int x = 0; x < frames.width(); x++) {
      out[imaginary + x * frames.channels()] = row[2 * x + 1];
      out[real + x * frames.channels()] = row[2 * x];
    }
  }
}
