package org.sparkrpca.solvers.nonconvex;

/** The trigonometric part of the closed form for a cubic with three real roots. */
final class Trisection {
  private Trisection() {}

  /**
   * cos(⅓·arccos z), to rounding, without the two slow calls. It is (1 + s·q)/2, where s = √((1 +
   * z)/2) and q²·(3 + s·q) = 4. That q is smooth in s: a cubic fits it to 2e-4, and two Newton
   * steps do the rest.
   */
  static double cosine(double z) {
    double s = Math.sqrt(Math.max(0, (1 + z) / 2));
    double q = 1.1546 + s * (-0.2188 + s * (0.0869 - 0.0228 * s));
    q -= (q * q * (3 + s * q) - 4) / (3 * q * (2 + s * q));
    q -= (q * q * (3 + s * q) - 4) / (3 * q * (2 + s * q));
    return (1 + s * q) / 2;
  }
}
