/** Exact thresholds for entrywise shrinkage, found without sorting or shuffling the matrix. */
@NullMarked
package org.sparkrpca.linalg.shrink;

import org.jspecify.annotations.NullMarked;
