package org.sparkrpca.api;

import java.util.function.Function;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Workspace;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.Status;
import org.sparkrpca.solvers.auto.Noise;
import org.sparkrpca.solvers.auto.RowModel;

/**
 * A matrix D, split into a low-rank part L, a sparse part S and noise. Distributed parts are lazy
 * and rest on cached data: save or collect what you need, and then close this to free the cache.
 *
 * @param <M> the type of D
 */
public final class Parts<M> implements AutoCloseable {
  private final Workspace workspace;
  private final Matrix data;
  private final Decomposition result;
  private final Function<Matrix, M> asGiven;
  private boolean closed;

  private Parts(
      Workspace workspace, Matrix data, Decomposition result, Function<Matrix, M> asGiven) {
    this.workspace = workspace;
    this.data = data;
    this.result = result;
    this.asGiven = asGiven;
  }

  static <M> Parts<M> of(Matrix matrix, Solver<?> solver, Function<Matrix, M> asGiven) {
    Workspace workspace = new Workspace("rpca input");
    try {
      // Solvers distribute the longer side, and do not store again what is stored.
      boolean wide = matrix.rows() < matrix.columns();
      Matrix data = wide ? workspace.keep(matrix.transpose()).transpose() : workspace.keep(matrix);
      return new Parts<>(workspace, data, solver.solve(data), asGiven);
    } catch (Throwable e) {
      // Spark throws its checked exception undeclared, and would not free anything if interrupted.
      boolean interrupted = Thread.interrupted();
      workspace.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      throw e;
    }
  }

  /** L, filled in where D is missing. */
  public M lowRank() {
    requireOpen();
    return asGiven.apply(result.lowRank());
  }

  /** S, which is zero where D is missing. */
  public M sparse() {
    requireOpen();
    return asGiven.apply(result.sparse());
  }

  /** |D − L| in deviations of the noise, and NaN where D is missing. */
  public M anomalyScores() {
    return asGiven.apply(noise().scores(data, result.lowRank()));
  }

  /** The model that splits further rows. It stays usable after closing. */
  public RowModel model() {
    RowModel model = RowModel.of(data, result, noise());
    return result.parameters().get("cutoff") instanceof Double cutoff
        ? model.withCutoff(cutoff)
        : model;
  }

  /** Whether the solver converged. */
  public Status status() {
    return result.status();
  }

  /** The rank of L. */
  public int rank() {
    return result.rank();
  }

  /** The factors of L, the objective, the duality gap, the history and the parameters. */
  public Decomposition details() {
    return result;
  }

  /** Frees the cached data. Arrays that were returned stay valid. */
  @Override
  public void close() {
    closed = true;
    result.close();
    workspace.close();
  }

  @Override
  public String toString() {
    return "Parts of a %s matrix: rank %d, %s after %d iterations of %s"
        .formatted(data, rank(), status(), result.iterations(), result.solver());
  }

  private Noise noise() {
    requireOpen();
    return Noise.of(data, result, false);
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("The parts have been closed");
    }
  }
}
