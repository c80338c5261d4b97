/**
 * Parquet files, through parquet-java. Spark SQL's reader is not used: it reorders files by size
 * and refuses the nanosecond timestamps of pandas.
 */
@NullMarked
package org.sparkrpca.jobs.io.parquet;

import org.jspecify.annotations.NullMarked;
