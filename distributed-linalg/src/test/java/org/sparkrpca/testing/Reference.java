package org.sparkrpca.testing;

import dev.ludovic.netlib.lapack.JavaLAPACK;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.netlib.util.intW;

/** Naive dense linear algebra on reference LAPACK, which shares no code with the product. */
public final class Reference {
  private Reference() {}

  public record Svd(RealMatrix u, double[] values, RealMatrix vt) {
    /** U·diag(f(σ))·Vᵀ. */
    public RealMatrix mapped(DoubleUnaryOperator f) {
      double[] mapped = Arrays.stream(values).map(f).toArray();
      return u.multiply(MatrixUtils.createRealDiagonalMatrix(mapped)).multiply(vt);
    }
  }

  public static Svd svd(RealMatrix a) {
    int m = a.getRowDimension();
    int n = a.getColumnDimension();
    int k = Math.min(m, n);
    double[] byColumn =
        Arrays.stream(a.transpose().getData()).flatMapToDouble(Arrays::stream).toArray();
    double[] values = new double[k];
    double[] u = new double[m * k];
    double[] vt = new double[k * n];
    double[] work = new double[100 * (m + n)];
    intW info = new intW(0);
    JavaLAPACK.getInstance()
        .dgesvd("S", "S", m, n, byColumn, m, values, u, m, vt, k, work, work.length, info);
    if (info.val != 0) {
      throw new AssertionError("dgesvd failed with code " + info.val);
    }
    return new Svd(fromColumns(m, k, u), values, fromColumns(k, n, vt));
  }

  public static RealMatrix svt(RealMatrix a, double threshold) {
    return svd(a).mapped(value -> Math.max(value - threshold, 0));
  }

  public static RealMatrix matrix(double[][] rows) {
    return MatrixUtils.createRealMatrix(rows);
  }

  public static RealMatrix gaussian(int rows, int columns, Random random) {
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return matrix(entries);
  }

  /** A random matrix with these singular values. */
  public static RealMatrix withSpectrum(int rows, int columns, double[] values, Random random) {
    return new Svd(
            orthonormal(rows, values.length, random),
            values,
            orthonormal(columns, values.length, random).transpose())
        .mapped(value -> value);
  }

  /** ‖A − B‖_F. */
  public static double distance(double[][] a, RealMatrix b) {
    return matrix(a).subtract(b).getFrobeniusNorm();
  }

  private static RealMatrix orthonormal(int rows, int columns, Random random) {
    return new QRDecomposition(gaussian(rows, columns, random))
        .getQ()
        .getSubMatrix(0, rows - 1, 0, columns - 1);
  }

  private static RealMatrix fromColumns(int rows, int columns, double[] byColumn) {
    RealMatrix result = MatrixUtils.createRealMatrix(rows, columns);
    for (int i = 0; i < byColumn.length; i++) {
      result.setEntry(i % rows, i / rows, byColumn[i]);
    }
    return result;
  }
}
