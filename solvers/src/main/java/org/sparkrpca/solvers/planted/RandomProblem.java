package org.sparkrpca.solvers.planted;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.RowKernel;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.solvers.loop.Range;

/**
 * The random problems of the ADMIP paper's §4.2: L⁰ = U·Vᵀ with standard normal factors, uniform
 * outliers S⁰ at random places, and Gaussian noise N⁰. Each row has its own random streams, so a
 * seed gives the same bits however the rows are cut into panels.
 *
 * @param outlierShare each entry's chance of being an outlier
 * @param snr the signal-to-noise ratio in decibels; infinite for no noise
 * @param samplingRatio each entry's chance of being observed
 */
public record RandomProblem(
    long rows,
    int columns,
    int rank,
    double outlierShare,
    Outliers outliers,
    double snr,
    double samplingRatio,
    long seed)
    implements Serializable {

  private enum Stream {
    LEFT,
    RIGHT,
    OUTLIERS,
    NOISE,
    SAMPLING
  }

  private interface Entry extends Serializable {
    double draw(SplittableRandom random);
  }

  private interface Row extends Serializable {
    void fill(SplittableRandom random, double[] row);
  }

  /** Checks the ranges. */
  public RandomProblem {
    Range.require(rows >= 1, "The number of rows", "at least 1", rows);
    Range.require(columns >= 1, "The number of columns", "at least 1", columns);
    long most = Math.min(rows, columns);
    Range.require(rank >= 1 && rank <= most, "The rank", "in [1, " + most + "]", rank);
    Range.require(
        outlierShare >= 0 && outlierShare <= 1, "The share of outliers", "in [0, 1]", outlierShare);
    Range.require(snr >= -100, "The signal-to-noise ratio", "at least -100 dB", snr);
    Range.require(
        samplingRatio > 0 && samplingRatio <= 1, "The sampling ratio", "in (0, 1]", samplingRatio);
  }

  /** ϱ, the standard deviation of the noise, from the paper's (4.3). */
  public double noise() {
    double amplitude = outliers.amplitude(rank);
    return Math.sqrt((rank + outlierShare * amplitude * amplitude / 3) * Math.pow(10, -snr / 10));
  }

  /**
   * The papers' δ = ϱ·√(n + √(8n)), with n the longer side. It is about √n times smaller than the
   * norm of the noise.
   */
  public double publishedDelta() {
    double n = (double) Math.max(rows, columns);
    return noise() * Math.sqrt(n + Math.sqrt(8 * n));
  }

  public Planted on(Engine engine) {
    return on(engine, Layout.of(rows, columns).panelRows());
  }

  Planted on(Engine engine, int panelRows) {
    Layout layout = new Layout(rows, columns, panelRows);
    double deviation = noise();
    Matrix lowRank = Matrix.generate(engine, layout, byRow(Stream.LEFT, product()));
    Matrix zero = lowRank.filledWith(0);
    Matrix sparse = draw(zero, Stream.OUTLIERS, this::outlier);
    Matrix noise = deviation == 0 ? zero : draw(zero, Stream.NOISE, SplittableRandom::nextGaussian);
    Matrix gaps = samplingRatio == 1 ? zero : draw(zero, Stream.SAMPLING, this::gap);
    return new Planted(
        lowRank.plus(sparse).plus(deviation, noise).plus(gaps),
        lowRank,
        sparse.plus(gaps).zeroFilled());
  }

  private double outlier(SplittableRandom random) {
    return random.nextDouble() < outlierShare
        ? outliers.amplitude(rank) * random.nextDouble(-1, 1)
        : 0;
  }

  private double gap(SplittableRandom random) {
    return random.nextDouble() < samplingRatio ? 0 : Double.NaN;
  }

  private Matrix draw(Matrix like, Stream stream, Entry entry) {
    Row source = (random, row) -> Arrays.setAll(row, j -> entry.draw(random));
    return Matrix.generate(like.engine(), like.layout(), byRow(stream, source));
  }

  /** A row of U·Vᵀ. Not by BLAS, whose rounding depends on how many rows it is given at once. */
  private Row product() {
    double[][] right = new double[rank][columns];
    SplittableRandom source = random(Stream.RIGHT, 0);
    for (double[] column : right) {
      Arrays.setAll(column, j -> source.nextGaussian());
    }
    return (random, row) -> {
      Arrays.fill(row, 0);
      for (double[] column : right) {
        double u = random.nextGaussian();
        for (int j = 0; j < row.length; j++) {
          row[j] += u * column[j];
        }
      }
    };
  }

  private RowKernel byRow(Stream stream, Row source) {
    return (tile, out) -> {
      double[] row = new double[columns];
      for (int i = 0; i < tile.rows(); i++) {
        source.fill(random(stream, tile.firstRow() + i), row);
        System.arraycopy(row, 0, out, i * columns, columns);
      }
    };
  }

  private SplittableRandom random(Stream stream, long row) {
    long base = new SplittableRandom(seed).nextLong() + stream.name().hashCode();
    return new SplittableRandom(new SplittableRandom(base).nextLong() + row);
  }
}
