package org.sparkrpca.solvers.loop;

/** A stopping rule's view of a step; {@link org.sparkrpca.solvers.Iteration} explains the terms. */
public record Check(int rank, double residual, double change, boolean converged) {}
