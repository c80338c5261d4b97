/**
 * The command line: its subcommands and their flags, the Spark session, progress and exit codes.
 */
@NullMarked
package org.sparkrpca.jobs.cli;

import org.jspecify.annotations.NullMarked;
