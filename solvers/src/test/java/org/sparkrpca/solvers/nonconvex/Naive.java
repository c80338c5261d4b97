package org.sparkrpca.solvers.nonconvex;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.testing.Reference;

/** The model's operators as explicit matrices and loops, written from their definitions. */
final class Naive {
  private Naive() {}

  /** The blur of a frame as one matrix: a Gaussian around each pixel, wrapped and normalised. */
  static RealMatrix blur(double sigma, Frames frames) {
    RealMatrix h =
        separable(
            frames,
            (y, y2) -> gaussian(y - y2, frames.height(), sigma),
            (x, x2) -> gaussian(x - x2, frames.width(), sigma));
    return h.scalarMultiply(1 / Arrays.stream(h.getRow(0)).sum());
  }

  /** The orthonormal cosine basis, a basis frame in each column. */
  static RealMatrix dct(Frames frames) {
    return separable(
        frames, (y, k) -> cosine(y, k, frames.height()), (x, k) -> cosine(x, k, frames.width()));
  }

  static RealMatrix identicalColumns(RealMatrix m, double bound) {
    RealMatrix l = m.copy();
    for (int i = 0; i < m.getRowDimension(); i++) {
      double mean = Arrays.stream(m.getRow(i)).average().orElseThrow();
      for (int j = 0; j < m.getColumnDimension(); j++) {
        l.setEntry(i, j, Math.max(-bound, Math.min(bound, mean)));
      }
    }
    return l;
  }

  static RealMatrix nuclearBall(RealMatrix m, double radius) {
    Reference.Svd svd = Reference.svd(m);
    double low = 0;
    double high = svd.values()[0];
    for (int i = 0; i < 100; i++) {
      double theta = (low + high) / 2;
      if (Arrays.stream(svd.values()).map(value -> Math.max(0, value - theta)).sum() > radius) {
        low = theta;
      } else {
        high = theta;
      }
    }
    double theta = high;
    return svd.mapped(value -> Math.max(0, value - theta));
  }

  static double nuclearNorm(RealMatrix m) {
    return Arrays.stream(Reference.svd(m).values()).sum();
  }

  static RealMatrix entrywise(RealMatrix a, RealMatrix b, DoubleBinaryOperator f) {
    RealMatrix result = a.copy();
    for (int i = 0; i < a.getRowDimension(); i++) {
      for (int j = 0; j < a.getColumnDimension(); j++) {
        result.setEntry(i, j, f.applyAsDouble(a.getEntry(i, j), b.getEntry(i, j)));
      }
    }
    return result;
  }

  static RealMatrix map(RealMatrix a, DoubleUnaryOperator f) {
    return entrywise(a, a, (x, unused) -> f.applyAsDouble(x));
  }

  static double sum(RealMatrix a) {
    return Arrays.stream(a.getData()).flatMapToDouble(Arrays::stream).sum();
  }

  static double dot(RealMatrix a, RealMatrix b) {
    return sum(entrywise(a, b, (x, y) -> x * y));
  }

  static RealMatrix dense(Matrix m) {
    return Reference.matrix(m.toArray());
  }

  static Matrix distributed(RealMatrix m) {
    return Matrix.of(Engine.inMemory(), m.getData());
  }

  private static RealMatrix separable(
      Frames frames, DoubleBinaryOperator down, DoubleBinaryOperator across) {
    int channels = frames.channels();
    int width = frames.width();
    int size = frames.height() * width * channels;
    RealMatrix result = MatrixUtils.createRealMatrix(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = i % channels; j < size; j += channels) {
        int y = i / channels / width;
        int y2 = j / channels / width;
        result.setEntry(
            i,
            j,
            down.applyAsDouble(y, y2)
                * across.applyAsDouble(i / channels % width, j / channels % width));
      }
    }
    return result;
  }

  private static double gaussian(double offset, int period, double sigma) {
    return Math.exp(-Math.pow(Math.IEEEremainder(offset, period) / sigma, 2) / 2);
  }

  private static double cosine(double i, double k, int n) {
    return Math.sqrt((k == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * (i + 0.5) * k / n);
  }
}
