package org.sparkrpca.linalg.svd;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.dense.SymmetricEigen;
import org.sparkrpca.linalg.matrix.Matrix;

/** Leading singular values σ of a matrix, largest first, and their right vectors V. */
public record Spectrum(double[] values, Dense vectors) {
  /** From the eigenpairs of MᵀM, of which rounding may have made some negative. */
  static Spectrum ofGram(Dense gram) {
    SymmetricEigen eigen = SymmetricEigen.of(gram);
    return new Spectrum(
        Arrays.stream(eigen.values()).map(square -> Math.sqrt(Math.max(0, square))).toArray(),
        eigen.vectors());
  }

  public int size() {
    return values.length;
  }

  /** The first {@code count} pairs, or all if there are fewer. */
  public Spectrum first(int count) {
    return new Spectrum(
        Arrays.copyOf(values, Math.min(count, size())), vectors.firstColumns(count));
  }

  /**
   * Singular value thresholding of the matrix M that this is the spectrum of: U·diag(σ − τ)·Vᵀ =
   * M·V·diag(1 − τ/σ)·Vᵀ over the σ above τ. Each panel can form its own part of that.
   */
  public LowRank shrink(Matrix matrix, double threshold) {
    Spectrum kept = first((int) Arrays.stream(values).filter(value -> value > threshold).count());
    double[] shrunk = Arrays.stream(kept.values).map(value -> value - threshold).toArray();
    Dense weighted = kept.vectors.scaleColumns(kept.weights(threshold));
    return new LowRank(matrix.times(weighted), shrunk, kept.vectors);
  }

  /** These pairs, and then those of the matrix that was deflated by them. */
  Spectrum followedBy(Spectrum rest) {
    return new Spectrum(
        DoubleStream.concat(Arrays.stream(values), Arrays.stream(rest.values)).toArray(),
        vectors.beside(rest.vectors.orthogonalTo(vectors)));
  }

  /** 1 − τ/σ. */
  double[] weights(double threshold) {
    return Arrays.stream(values).map(value -> 1 - threshold / value).toArray();
  }
}
