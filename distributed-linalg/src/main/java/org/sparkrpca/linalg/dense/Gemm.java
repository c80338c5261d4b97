package org.sparkrpca.linalg.dense;

import dev.ludovic.netlib.blas.BLAS;

/**
 * BLAS's {@code dgemm}, column-major and without gaps, with thin products cut into pieces.
 *
 * <p>OpenBLAS copies both operands before it multiplies them, which in a thin product takes as long
 * as the arithmetic. Its kernels for AVX-512 spare small products that copy.
 */
final class Gemm {
  /** A product is thin if one of its three sides is at most this. */
  private static final int THIN = 32;

  /** OpenBLAS's limits for a small product: multiplications, and entries of Aᵀ·B. */
  private static final int SMALL = 1_000_000;

  private static final int SMALL_RESULT = 1200;

  private final BLAS blas;
  private final boolean takesOverhangs;

  Gemm(BLAS blas) {
    this.blas = blas;
    takesOverhangs = takesOverhangs(blas);
  }

  /**
   * C = op(A)·op(B) + β·C, for op(A) m×k and op(B) k×n, none of them empty.
   *
   * @param ops for A and for B, N to take it as it is or T to transpose it
   */
  void run(String ops, int m, int n, int k, double[] a, double[] b, double beta, double[] c) {
    String opA = ops.startsWith("T") ? "T" : "N";
    String opB = ops.endsWith("T") ? "T" : "N";
    boolean plainA = opA.equals("N");
    boolean plainB = opB.equals("N");
    Piece piece = Piece.of(m, n, k, !plainA && plainB);
    for (int p = 0; p < k; p += piece.k) {
      int depth = Math.min(piece.k, k - p);
      for (int j = 0; j < n; j += piece.n) {
        int width = Math.min(piece.n, n - j);
        Window right =
            accepted(
                plainB ? Window.of(b, k, p, j, depth, width) : Window.of(b, n, j, p, width, depth));
        for (int i = 0; i < m; i += piece.m) {
          int height = Math.min(piece.m, m - i);
          Window left =
              accepted(
                  plainA
                      ? Window.of(a, m, i, p, height, depth)
                      : Window.of(a, k, p, i, depth, height));
          Window target = Window.of(c, m, i, j, height, width);
          Window sum = accepted(target);
          blas.dgemm(
              opA,
              opB,
              height,
              width,
              depth,
              1,
              left.array,
              left.offset,
              left.stride,
              right.array,
              right.offset,
              right.stride,
              p == 0 ? beta : 1,
              sum.array,
              sum.offset,
              sum.stride);
          if (sum.array != c) {
            sum.copyTo(target);
          }
        }
      }
    }
  }

  /** The window, or a copy if netlib would refuse it: every Spark must add up the same pieces. */
  private Window accepted(Window window) {
    if (takesOverhangs || !window.overhangs()) {
      return window;
    }
    int rows = window.rows;
    Window copy = new Window(new double[rows * window.columns], 0, rows, rows, window.columns);
    window.copyTo(copy);
    return copy;
  }

  /** The netlib of Spark 3.5 does not. */
  private static boolean takesOverhangs(BLAS blas) {
    try {
      blas.dgemm(
          "N", "N", 1, 1, 1, 1, new double[2], 1, 2, new double[1], 0, 1, 0, new double[1], 0, 1);
      return true;
    } catch (IndexOutOfBoundsException e) {
      return false;
    }
  }

  /** A submatrix of a column-major array. */
  private record Window(double[] array, int offset, int stride, int rows, int columns) {
    static Window of(double[] array, int stride, int row, int column, int rows, int columns) {
      return new Window(array, row + column * stride, stride, rows, columns);
    }

    /** Whether a whole stride from the start of the last column would pass the array's end. */
    boolean overhangs() {
      return offset + (long) columns * stride > array.length;
    }

    void copyTo(Window other) {
      for (int j = 0; j < columns; j++) {
        System.arraycopy(
            array, offset + j * stride, other.array, other.offset + j * other.stride, rows);
      }
    }
  }

  /** The sides of the products that go to BLAS. */
  private record Piece(int m, int n, int k) {
    /** Halves the longest side of a thin product until it is small. */
    static Piece of(int m, int n, int k, boolean innerProducts) {
      if (Math.min(m, Math.min(n, k)) > THIN) {
        return new Piece(m, n, k);
      }
      if (innerProducts && n <= THIN && (long) m * n > SMALL_RESULT) {
        return of(half(m), n, k, true);
      }
      if ((long) m * n * k <= SMALL) {
        return new Piece(m, n, k);
      }
      if (m >= n && m >= k) {
        return of(half(m), n, k, innerProducts);
      }
      return n >= k ? of(m, half(n), k, innerProducts) : of(m, n, half(k), innerProducts);
    }

    /** Rounded up to whole vectors of eight. */
    private static int half(int side) {
      return (side + 15) / 16 * 8;
    }
  }
}
