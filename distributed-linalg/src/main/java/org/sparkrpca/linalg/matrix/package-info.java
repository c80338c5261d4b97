/**
 * Distributed matrices as lazy expressions, and the passes that evaluate them.
 *
 * <p>Arithmetic on a {@link org.sparkrpca.linalg.matrix.Matrix} only builds a formula. A {@link
 * org.sparkrpca.linalg.matrix.Pass} evaluates any number of formulas in one sweep over the stored
 * matrices, a cache-sized tile at a time, so no intermediate result ever exists whole. A {@link
 * org.sparkrpca.linalg.matrix.Workspace} owns the few matrices that are stored.
 */
@NullMarked
package org.sparkrpca.linalg.matrix;

import org.jspecify.annotations.NullMarked;
