package org.sparkrpca.jobs.cli;

import java.util.Map;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Workspace;
import org.sparkrpca.solvers.Decomposition;

/**
 * A finished solve, from which masks and scores are made.
 *
 * @param data D, stored, with NaN where missing
 * @param workspace keeps matrices until the results are written
 * @param parameters goes into summary.json: add to it whatever is chosen on the way
 */
record Solved(
    Input input,
    Matrix data,
    Decomposition result,
    Workspace workspace,
    Map<String, Object> parameters) {}
