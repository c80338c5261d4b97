/**
 * What readers and writers share with the jobs: a {@link org.sparkrpca.jobs.io.Format} turns files
 * into an {@link org.sparkrpca.jobs.io.Input}, which writes the results back in its own form. The
 * formats are in the packages below. These types serve the command line and are not a library API.
 */
@NullMarked
package org.sparkrpca.jobs.io;

import org.jspecify.annotations.NullMarked;
