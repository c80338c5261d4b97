/**
 * Solvers of the model of L. Yang, T. K. Pong and X. Chen, "Alternating direction method of
 * multipliers for a class of nonconvex and nonsmooth problems with applications to
 * background/foreground extraction", whose equation numbers are cited throughout:
 *
 * <pre>minimise Ψ(L) + Φ(S) + ½‖D − A(B(L) + C(S))‖².</pre>
 *
 * Ψ is a {@link org.sparkrpca.solvers.nonconvex.LowRankTerm}, Φ a {@link
 * org.sparkrpca.solvers.nonconvex.Penalty}, and B and C are {@link
 * org.sparkrpca.solvers.nonconvex.LinearMap}s. A drops the missing entries, and may blur. Each
 * column of D is a frame. Start from {@code NonconvexAdmm.defaults()} or {@code Palm.defaults()}.
 */
@NullMarked
package org.sparkrpca.solvers.nonconvex;

import org.jspecify.annotations.NullMarked;
