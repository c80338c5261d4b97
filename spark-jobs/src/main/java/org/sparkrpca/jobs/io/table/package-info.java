/**
 * What CSV and Parquet share: rows of labels and numbers, long tables, series folded by a period,
 * and the list of anomalies.
 */
@NullMarked
package org.sparkrpca.jobs.io.table;

import org.jspecify.annotations.NullMarked;
