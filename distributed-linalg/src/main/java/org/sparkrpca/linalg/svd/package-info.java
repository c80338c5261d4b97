/** The singular values of a distributed matrix above a threshold, and their shrinkage. */
@NullMarked
package org.sparkrpca.linalg.svd;

import org.jspecify.annotations.NullMarked;
