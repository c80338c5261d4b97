package org.sparkrpca.jobs.io.array;

/**
 * A dense array in a file.
 *
 * @param shape as its user knows it
 * @param columnMajor whether the first axis runs fastest, as in Fortran and MATLAB
 */
record StoredArray(int[] shape, boolean columnMajor, ElementType type, Elements elements) {}
