package org.sparkrpca.linalg.svd;

/** How the leading singular values of M are found. */
public enum SvdMethod {
  /**
   * Whichever of the others promises to be cheapest, chosen anew for every matrix. Only this one
   * works in 32 bits, where a large matrix and the accuracy asked for allow it.
   */
  AUTO,
  /** The eigenvalues of MᵀM: one pass, and columns² of driver memory. */
  GRAM,
  /** Block Lanczos on MᵀM: a few passes, and columns × rank of driver memory. */
  LANCZOS,
  /** Block power iteration from the last matrix's vectors: a pass or two if they hardly moved. */
  POWER
}
