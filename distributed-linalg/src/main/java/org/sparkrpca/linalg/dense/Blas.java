package org.sparkrpca.linalg.dense;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** This JVM's BLAS, for row-major arrays: the bundled OpenBLAS, or pure Java if that fails. */
public final class Blas {
  record Library(BLAS blas, LAPACK lapack, String name, @Nullable String failure) {}

  private static final Library LIBRARY = load();
  private static final Gemm GEMM = new Gemm(LIBRARY.blas());

  private Blas() {}

  /** The implementation in use. */
  public static String name() {
    return LIBRARY.name();
  }

  /** Why the native library is not in use; empty when it is. */
  public static Optional<String> failure() {
    return Optional.ofNullable(LIBRARY.failure());
  }

  /** C = A·B, for A m×k and B k×n. */
  public static void multiply(int m, int n, int k, double[] a, double[] b, double[] c) {
    if (k == 0) {
      Arrays.fill(c, 0, m * n, 0);
    } else if (m > 0 && n > 0) {
      // BLAS sees each row-major array as its transpose, and Cᵀ = Bᵀ·Aᵀ.
      GEMM.run("NN", n, m, k, b, a, 0, c);
    }
  }

  /** C = A·B in 32 bits, for A m×k and B k×n, none of them empty. */
  public static void multiply(int m, int n, int k, float[] a, float[] b, float[] c) {
    LIBRARY.blas().sgemm("N", "N", n, m, k, 1, b, n, a, k, 0, c, n);
  }

  /** C += A·B, for A m×k and B k×n. */
  public static void addTimes(int m, int n, int k, double[] a, double[] b, double[] c) {
    if (m > 0 && n > 0 && k > 0) {
      GEMM.run("NN", n, m, k, b, a, 1, c);
    }
  }

  /** C = A·Bᵀ, for A m×k and B n×k, with k at least 1. */
  public static void timesTranspose(int m, int n, int k, double[] a, double[] b, double[] c) {
    if (m > 0 && n > 0) {
      GEMM.run("TN", n, m, k, b, a, 0, c);
    }
  }

  /** C += Aᵀ·B, for A k×m and B k×n. */
  public static void addTransposeTimes(int m, int n, int k, double[] a, double[] b, double[] c) {
    if (m > 0 && n > 0 && k > 0) {
      GEMM.run("NT", n, m, k, b, a, 1, c);
    }
  }

  /** C += Aᵀ·A on and below the diagonal, for A k×n. */
  public static void addGram(int n, int k, double[] a, double[] c) {
    LIBRARY.blas().dsyrk("U", "N", n, k, 1, a, n, 1, c, n);
  }

  /** C = Aᵀ·A on and below the diagonal, in 32 bits, for A k×n. */
  public static void gram(int n, int k, float[] a, float[] c) {
    LIBRARY.blas().ssyrk("U", "N", n, k, 1, a, n, 0, c, n);
  }

  static LAPACK lapack() {
    return LIBRARY.lapack();
  }

  private static Library load() {
    try {
      return BundledOpenBlas.load();
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      LoggerFactory.getLogger(Blas.class)
          .warn("Native BLAS did not load; using pure Java, which is many times slower", e);
      LAPACK lapack = JavaLAPACK.getInstance();
      // Threads that race on the first call to pure-Java LAPACK can hang in this routine.
      lapack.dlamch("E");
      return new Library(JavaBLAS.getInstance(), lapack, "pure Java", cause.toString());
    }
  }
}
