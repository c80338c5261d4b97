/**
 * Solvers of stable principal component pursuit:
 *
 * <pre>minimise ‖L‖* + ξ‖S‖₁  subject to  ‖π(L + S − D)‖_F ≤ δ,</pre>
 *
 * where π zeroes the missing entries. Each class gives one algorithm through {@code defaults()}.
 * All write ρ for the penalty, so that 1/ρ is the threshold on singular values.
 */
@NullMarked
package org.sparkrpca.solvers.convex;

import org.jspecify.annotations.NullMarked;
