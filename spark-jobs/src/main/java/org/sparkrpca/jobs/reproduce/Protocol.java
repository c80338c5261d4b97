package org.sparkrpca.jobs.reproduce;

/**
 * How a table is redone.
 *
 * @param n the matrices are n×n
 * @param instances how many random problems a row averages
 * @param printedStop whether the NSA paper's tolerance is taken as printed; see {@link Table}
 */
public record Protocol(int n, int instances, boolean printedStop) {}
