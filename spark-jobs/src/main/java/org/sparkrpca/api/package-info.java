/**
 * Robust PCA in one call, for arrays and MLlib's distributed matrices: see {@link
 * org.sparkrpca.api.Rpca}.
 */
@NullMarked
package org.sparkrpca.api;

import org.jspecify.annotations.NullMarked;
