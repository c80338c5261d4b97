/**
 * How a matrix is cut into runs of rows, and the two engines that work on them: Spark and memory.
 */
@NullMarked
package org.sparkrpca.linalg.panel;

import org.jspecify.annotations.NullMarked;
