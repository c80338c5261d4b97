/**
 * Arrays of numbers: NumPy, MATLAB and Matrix Market files. An {@code Unfolding} says how an array
 * of up to four axes lies in a matrix, and serves both reading and writing.
 */
@NullMarked
package org.sparkrpca.jobs.io.array;

import org.jspecify.annotations.NullMarked;
