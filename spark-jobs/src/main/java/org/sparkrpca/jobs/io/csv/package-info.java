/**
 * Delimited text. The first lines give the dialect and the header, a survey of every cell gives the
 * types of the columns, and only then are the values read.
 */
@NullMarked
package org.sparkrpca.jobs.io.csv;

import org.jspecify.annotations.NullMarked;
