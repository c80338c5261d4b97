package org.sparkrpca.solvers.nonconvex;

import org.jtransforms.dct.DoubleDCT_1D;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.RowKernel;
import org.sparkrpca.linalg.matrix.Tile;

/** See {@link LinearMap#dct}. */
record FrameDct(Frames frames) implements LinearMap {
  @Override
  public Matrix apply(Matrix x) {
    return frames.mapRows(x.transpose(), new Kernel(frames, true)).transpose();
  }

  @Override
  public Matrix adjoint(Matrix y) {
    return frames.mapRows(y.transpose(), new Kernel(frames, false)).transpose();
  }

  @Override
  public double largestEigenvalue() {
    return 1;
  }

  @Override
  public boolean orthogonal() {
    return true;
  }

  @Override
  public boolean byFrame() {
    return true;
  }

  private record Kernel(Frames frames, boolean inverse) implements RowKernel {
    @Override
    public void apply(Tile tile, double[] out) {
      DoubleDCT_1D across = new DoubleDCT_1D(frames.width());
      DoubleDCT_1D down = new DoubleDCT_1D(frames.height());
      double[] row = new double[frames.width()];
      double[] column = new double[frames.height()];
      int channels = frames.channels();
      for (int plane = 0; plane < frames.planes(tile); plane++) {
        for (int y = 0; y < column.length; y++) {
          transform(across, row, tile.input(0), out, frames.start(plane, y), channels);
        }
        for (int x = 0; x < row.length; x++) {
          int top = frames.start(plane, 0) + x * channels;
          transform(down, column, out, out, top, row.length * channels);
        }
      }
    }

    private void transform(
        DoubleDCT_1D dct, double[] line, double[] in, double[] out, int start, int stride) {
      for (int i = 0; i < line.length; i++) {
        line[i] = in[start + i * stride];
      }
      if (inverse) {
        dct.inverse(line, true);
      } else {
        dct.forward(line, true);
      }
      for (int i = 0; i < line.length; i++) {
        out[start + i * stride] = line[i];
      }
    }
  }
}
