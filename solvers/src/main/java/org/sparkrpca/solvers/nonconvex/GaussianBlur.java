package org.sparkrpca.solvers.nonconvex;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.sparkrpca.linalg.matrix.Formula;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.solvers.loop.Range;

/**
 * The paper's H: each channel of each frame convolved with a Gaussian that sums to 1, the frame
 * wrapping around at its edges. The Fourier basis diagonalises H, and its eigenvalues are the
 * products of those along the two axes.
 */
public final class GaussianBlur implements LinearMap {
  private final double sigma;
  private final Frames frames;
  private final double[] down;
  private final double[] across;

  /**
   * A blur of frames in which channel c at (x, y) is row (y·width + x)·channels + c.
   *
   * @param sigma the Gaussian's standard deviation in pixels; the paper's is 1
   */
  public GaussianBlur(double sigma, int height, int width, int channels) {
    this.sigma = Range.positive("The blur's σ", sigma);
    frames = new Frames(height, width, channels);
    down = eigenvalues(height, sigma);
    across = eigenvalues(width, sigma);
  }

  @Override
  public Matrix apply(Matrix x) {
    return filter(x.transpose(), h -> h).transpose();
  }

  @Override
  public Matrix adjoint(Matrix y) {
    return apply(y);
  }

  /** λmax of H*H: a constant frame is unchanged, and nothing grows. */
  @Override
  public double largestEigenvalue() {
    return 1;
  }

  /** λmin of H*H. */
  public double smallestEigenvalue() {
    return smallestSquare(down) * smallestSquare(across);
  }

  @Override
  public boolean byFrame() {
    return true;
  }

  double sigma() {
    return sigma;
  }

  /** f(H), applied to a matrix that has a frame in each row. */
  Matrix filter(Matrix byFrame, Formula.Of1 f) {
    return frames.mapRows(byFrame, new FourierFilter(frames, down, across, f));
  }

  /** The Fourier transform of n periodic weights, which is real since they are symmetric. */
  private static double[] eigenvalues(int n, double sigma) {
    double[] weights = new double[2 * n];
    for (int i = 0; i < n; i++) {
      double distance = Math.min(i, n - i) / sigma;
      weights[2 * i] = Math.exp(-distance * distance / 2);
    }
    new DoubleFFT_1D(n).complexForward(weights);
    // Mirrored, so that rounding cannot spoil the symmetry either.
    return IntStream.range(0, n)
        .mapToDouble(k -> weights[2 * Math.min(k, n - k)] / weights[0])
        .toArray();
  }

  private static double smallestSquare(double[] values) {
    return Arrays.stream(values).map(value -> value * value).min().orElseThrow();
  }
}
