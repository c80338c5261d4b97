package org.sparkrpca.solvers;

/** Why a solver stopped. */
public enum Status {
  /** Its stopping rule was met. */
  CONVERGED,
  /** It ran out of iterations first. The result is the last iterate. */
  ITERATION_LIMIT,
  /** Its deadline passed first. The result is the last iterate. */
  TIME_LIMIT
}
