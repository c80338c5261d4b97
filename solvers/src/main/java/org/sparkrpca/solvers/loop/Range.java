package org.sparkrpca.solvers.loop;

/** Refuses a parameter with its valid range and the value given. */
public final class Range {
  private Range() {}

  public static void require(boolean valid, String name, String range, Number value) {
    if (!valid) {
      throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
    }
  }

  public static double positive(String name, double value) {
    require(value > 0 && Double.isFinite(value), name, "finite and above 0", value);
    return value;
  }

  public static double nonNegative(String name, double value) {
    require(value >= 0 && Double.isFinite(value), name, "finite and at least 0", value);
    return value;
  }
}
