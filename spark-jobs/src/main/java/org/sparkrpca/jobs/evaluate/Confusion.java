package org.sparkrpca.jobs.evaluate;

import java.io.Serializable;

/** Counts of scored pixels. A ratio with nothing to divide by is NaN. */
public record Confusion(
    long truePositives, long falsePositives, long falseNegatives, long trueNegatives)
    implements Serializable {

  public static final Confusion NONE = new Confusion(0, 0, 0, 0);

  /** So many pixels that are all marked or not, and all foreground or not. */
  public static Confusion of(boolean marked, boolean foreground, long pixels) {
    return new Confusion(
        marked && foreground ? pixels : 0,
        marked && !foreground ? pixels : 0,
        !marked && foreground ? pixels : 0,
        !marked && !foreground ? pixels : 0);
  }

  public Confusion plus(Confusion other) {
    return new Confusion(
        truePositives + other.truePositives,
        falsePositives + other.falsePositives,
        falseNegatives + other.falseNegatives,
        trueNegatives + other.trueNegatives);
  }

  public long pixels() {
    return truePositives + falsePositives + falseNegatives + trueNegatives;
  }

  /** The share of the marked pixels that are foreground. */
  public double precision() {
    return (double) truePositives / (double) (truePositives + falsePositives);
  }

  /** The share of the foreground that is marked. */
  public double recall() {
    return (double) truePositives / (double) (truePositives + falseNegatives);
  }

  /** The harmonic mean of precision and recall. */
  public double fMeasure() {
    return 2.0
        * (double) truePositives
        / (double) (2 * truePositives + falsePositives + falseNegatives);
  }
}
