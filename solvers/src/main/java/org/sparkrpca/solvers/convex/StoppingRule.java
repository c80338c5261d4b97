package org.sparkrpca.solvers.convex;

/**
 * When a convex solver has converged. P is its primal residual, such as L − Z or L + S − D, and Z
 * the variable that it updates last.
 */
public enum StoppingRule {
  /** ‖P‖ ≤ tol·‖D‖ and ‖ΔZ‖ ≤ tol·‖D‖. */
  STEADY,
  /** ‖P‖ ≤ tol·‖D‖, the rule of the inexact ADM and of ALM. */
  FEASIBLE,
  /** ‖P‖ ≤ tol·‖D‖ and ρ·‖ΔZ‖ ≤ tol·‖D‖: the ADMIP paper's (4.4). It depends on the units of D. */
  PRIMAL_DUAL,
  /**
   * ‖Δ(L, S)‖ ≤ tol·(‖(L, S)‖ + 1): the ADMIP paper's (4.5), whose tol·ϱ is our tolerance. It
   * depends on the units of D.
   */
  CHANGE
}
