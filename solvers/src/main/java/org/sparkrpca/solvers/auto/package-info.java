/**
 * Robust PCA with nothing to tune, and the choices that follow any solve: the noise level, anomaly
 * scores, and a video's mask. Every choice is made from the data, and none depends on its units.
 */
@NullMarked
package org.sparkrpca.solvers.auto;

import org.jspecify.annotations.NullMarked;
