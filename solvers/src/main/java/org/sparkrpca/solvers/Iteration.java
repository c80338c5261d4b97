package org.sparkrpca.solvers;

/**
 * One line of a solver's history.
 *
 * @param number counted from 1
 * @param rank of L
 * @param residual how far the iterate is from its constraint, relative to ‖D‖_F
 * @param change how far it moved, relative, as the stopping rule measures it
 * @param svd the method that found the singular values, in lower case, or "none"
 * @param seconds how long the iteration took
 */
public record Iteration(
    int number, int rank, double residual, double change, String svd, double seconds) {}
