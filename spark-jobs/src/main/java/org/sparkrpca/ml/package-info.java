/**
 * Robust PCA as stages of a Spark ML pipeline: {@link org.sparkrpca.ml.RobustPCA} fits a {@link
 * org.sparkrpca.ml.RobustPCAModel}, which splits rows. Saved pipelines and the Python package know
 * both by their class names.
 */
@NullMarked
package org.sparkrpca.ml;

import org.jspecify.annotations.NullMarked;
