package org.sparkrpca.jobs.cli;

import java.util.Set;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Results;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import picocli.CommandLine.Command;

/** Decides, after any solver, which pixels are foreground and which entries are anomalies. */
@Command
final class Detection {
  private static final int BINS = 256;
  private static final int RADIUS = 2;

  /** The flags of this class that apply to an input. */
  Set<String> flags(Input input) {
    return Set.of();
  }

  /** |D − L| above half of Otsu's threshold, then a 5×5 majority filter. */
  Results.Mask mask(Solved solved) {
    Matrix distance = distance(solved);
    double threshold = otsu(distance, 16 * rootMeanSquare(distance)) / 2;
    solved.parameters().put("maskThreshold", threshold);
    return new Results.Mask(distance.map(x -> x > threshold ? 1 : 0), Detection::majority);
  }

  /** |D − L| in units of its root mean square. */
  Results.Scores scores(Solved solved) {
    Matrix distance = distance(solved);
    double unit = rootMeanSquare(distance);
    return new Results.Scores(distance.times(unit > 0 ? 1 / unit : 0), 4);
  }

  private static Matrix distance(Solved solved) {
    return Matrix.entrywise(solved.data(), solved.result().lowRank(), (d, l) -> Math.abs(d - l));
  }

  private static double rootMeanSquare(Matrix matrix) {
    return matrix.zeroFilled().norm() / Math.sqrt((double) matrix.layout().entries());
  }

  /** The cut of the histogram on [0, top] with the largest variance between its two sides. */
  private static double otsu(Matrix magnitudes, double top) {
    int columns = magnitudes.columns();
    Pass.Summand histogram =
        (bins, tile) -> {
          for (int i = 0; i < tile.rows() * columns; i++) {
            bins[Math.min(BINS - 1, (int) (tile.input(0)[i] * BINS / top))]++;
          }
        };
    double[] counts = new Pass().sums(BINS, histogram, magnitudes).get();
    double all = (double) magnitudes.layout().entries();
    double mean = 0;
    for (int bin = 0; bin < BINS; bin++) {
      mean += bin * counts[bin] / all;
    }
    double below = 0;
    double shortfall = 0;
    double best = 0;
    int cut = BINS;
    for (int bin = 0; bin < BINS; bin++) {
      below += counts[bin];
      shortfall += (mean - bin) * counts[bin];
      double between = shortfall * shortfall / (below * (all - below));
      if (below < all && between > best) {
        best = between;
        cut = bin + 1;
      }
    }
    return top * cut / BINS;
  }

  private static boolean[] majority(boolean[] pixels, int height, int width) {
    boolean[] cleaned = new boolean[pixels.length];
    int[] lead = new int[width];
    for (int y = -RADIUS; y < height; y++) {
      for (int x = 0; x < width; x++) {
        lead[x] += vote(pixels, y + RADIUS, x, width) - vote(pixels, y - RADIUS - 1, x, width);
      }
      int window = 0;
      for (int x = -RADIUS; y >= 0 && x < width; x++) {
        window += x + RADIUS < width ? lead[x + RADIUS] : 0;
        window -= x > RADIUS ? lead[x - RADIUS - 1] : 0;
        if (x >= 0) {
          cleaned[y * width + x] = window > 0;
        }
      }
    }
    return cleaned;
  }

  private static int vote(boolean[] pixels, int y, int x, int width) {
    return y < 0 || y * width >= pixels.length ? 0 : pixels[y * width + x] ? 1 : -1;
  }
}
