/**
 * Text files as people save them: their encodings, their cut into pieces for executors, and the
 * ways in which numbers are spelled.
 */
@NullMarked
package org.sparkrpca.jobs.io.text;

import org.jspecify.annotations.NullMarked;
