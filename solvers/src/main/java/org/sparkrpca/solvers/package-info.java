/** What every solver takes and returns. The algorithms are in the packages below. */
@NullMarked
package org.sparkrpca.solvers;

import org.jspecify.annotations.NullMarked;
