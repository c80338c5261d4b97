package org.sparkrpca.linalg.matrix;

import java.io.Serializable;

/**
 * An entry of one matrix as a function of the same entry of others. Without branches, and with no
 * calls but {@code Math.abs}, {@code min} and {@code max}, it compiles to vector instructions.
 */
public sealed interface Formula extends Serializable {
  /** clip(x, t): the nearest point of [−t, t]. */
  static double clip(double x, double bound) {
    return Math.max(-bound, Math.min(bound, x));
  }

  /** Soft thresholding, sgn(x)·max(|x| − t, 0): the proximal map of t·|x|. */
  static double shrink(double x, double threshold) {
    return x - clip(x, threshold);
  }

  /** A formula of one matrix. */
  @FunctionalInterface
  non-sealed interface Of1 extends Formula {
    double apply(double a);
  }

  /** A formula of two matrices. */
  @FunctionalInterface
  non-sealed interface Of2 extends Formula {
    double apply(double a, double b);
  }

  /** A formula of three matrices. */
  @FunctionalInterface
  non-sealed interface Of3 extends Formula {
    double apply(double a, double b, double c);
  }

  /** A formula of four matrices. */
  @FunctionalInterface
  non-sealed interface Of4 extends Formula {
    double apply(double a, double b, double c, double d);
  }
}
