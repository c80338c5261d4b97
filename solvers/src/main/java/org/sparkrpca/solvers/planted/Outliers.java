package org.sparkrpca.solvers.planted;

/** How large the entries of S⁰ are. They are uniform on [−a, a]. */
public enum Outliers {
  /** a = √(8r/π), as large on average as the entries of L⁰: the ADMIP and PSPG papers. */
  MATCHED,
  /** a = 100: the NSA paper. */
  GROSS;

  double amplitude(int rank) {
    return this == GROSS ? 100 : Math.sqrt(8 * rank / Math.PI);
  }
}
