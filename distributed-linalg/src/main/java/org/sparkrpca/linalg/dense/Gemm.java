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
  private final boolean takesPieces;

  Gemm(BLAS blas) {
    this.blas = blas;
    takesPieces = takesPieces(blas);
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
    int lda = plainA ? m : k;
    int ldb = plainB ? k : n;
    Piece piece = takesPieces ? Piece.of(m, n, k, !plainA && plainB) : new Piece(m, n, k);
    for (int p = 0; p < k; p += piece.k) {
      for (int j = 0; j < n; j += piece.n) {
        for (int i = 0; i < m; i += piece.m) {
          blas.dgemm(
              opA,
              opB,
              Math.min(piece.m, m - i),
              Math.min(piece.n, n - j),
              Math.min(piece.k, k - p),
              1,
              a,
              plainA ? i + p * lda : p + i * lda,
              lda,
              b,
              plainB ? p + j * ldb : j + p * ldb,
              ldb,
              p == 0 ? beta : 1,
              c,
              i + j * m,
              m);
        }
      }
    }
  }

  /** The netlib of Spark 3.5 refuses a piece that starts in mid-column and ends with its array. */
  private static boolean takesPieces(BLAS blas) {
    try {
      blas.dgemm(
          "N", "N", 1, 1, 1, 1, new double[2], 1, 2, new double[1], 0, 1, 0, new double[1], 0, 1);
      return true;
    } catch (IndexOutOfBoundsException e) {
      return false;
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
