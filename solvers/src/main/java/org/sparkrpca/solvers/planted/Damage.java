package org.sparkrpca.solvers.planted;

import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.solvers.loop.Range;

/**
 * What the papers do to a real video before they decompose it.
 *
 * @param noise the deviation of the Gaussian noise on every entry
 * @param impulseShare each entry's chance of an impulse
 * @param impulse the deviation of the Gaussian impulses
 * @param samplingRatio each entry's chance of staying observed
 */
public record Damage(
    double noise, double impulseShare, double impulse, double samplingRatio, long seed) {

  /** Checks the ranges. */
  public Damage {
    Range.nonNegative("The noise", noise);
    Range.nonNegative("The size of the impulses", impulse);
    RandomProblem.requireShares(impulseShare, samplingRatio);
  }

  public Matrix applyTo(Matrix clean) {
    Draws draws = new Draws(clean.engine(), clean.layout(), seed);
    Matrix struck =
        impulseShare == 0
            ? clean
            : clean.plus(
                impulse,
                draws.scattered("impulses", impulseShare, random -> random.nextGaussian()));
    return draws.sampled(draws.noisy(struck, noise), samplingRatio);
  }
}
