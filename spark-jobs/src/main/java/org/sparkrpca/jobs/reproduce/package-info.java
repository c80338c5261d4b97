/** The experiments of the papers on the convex solvers, with the figures that they print. */
@NullMarked
package org.sparkrpca.jobs.reproduce;

import org.jspecify.annotations.NullMarked;
