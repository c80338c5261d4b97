/**
 * report.html: one page that needs no other file and no network. Executors reduce every matrix to a
 * fixed number of pictures or points first, so its size has a bound that no input exceeds.
 */
@NullMarked
package org.sparkrpca.jobs.report;

import org.jspecify.annotations.NullMarked;
