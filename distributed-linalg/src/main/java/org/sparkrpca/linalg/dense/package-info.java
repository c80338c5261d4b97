/** Small matrices that fit on the driver, and the native BLAS and LAPACK behind them. */
@NullMarked
package org.sparkrpca.linalg.dense;

import org.jspecify.annotations.NullMarked;
