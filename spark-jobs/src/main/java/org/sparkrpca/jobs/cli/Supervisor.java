package org.sparkrpca.jobs.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.checkpoint.CheckpointFolder;
import org.sparkrpca.jobs.checkpoint.Checkpoints;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.solvers.Iteration;
import org.sparkrpca.solvers.Solver;

/** Runs one solver: shows its progress, saves it when that is due, and stops it in time. */
final class Supervisor {
  /** The flags that may differ between a run and its resumption. */
  private static final Set<String> INCIDENTAL =
      Set.of(
          "--out",
          "--overwrite",
          "--write",
          "--max-iter",
          "--master",
          "--conf",
          "--checkpoint-dir",
          "--checkpoint-every",
          "--resume",
          "--time-limit");

  /** By default, the solver works so many times as long as the last checkpoint took. */
  private static final int WORK_PER_SAVE = 19;

  private final Session session;
  private final RecoveryOptions options;
  private final @Nullable CheckpointFolder folder;

  private Duration nextSave = Duration.ZERO;
  private boolean timeIsUp;

  Supervisor(Session session, RecoveryOptions options, @Nullable CheckpointFolder folder) {
    this.session = session;
    this.options = options;
    this.folder = folder;
  }

  /** Solves for an input's matrix, which is stored with its longer side distributed. */
  Decomposition solve(Solver<?> solver, Input input, Matrix data) {
    Consumer<Iteration> show = session.progress().iterations(solver.tolerance());
    Consumer<Iteration> listener =
        show.andThen(
            iteration -> {
              timeIsUp = isLate();
              describe(solver, iteration.number() + 1);
            });
    Solver<?> limited = solver.withDeadline(() -> timeIsUp);
    describe(solver, 1);
    try {
      return folder == null
          ? limited.withListener(listener).solve(data)
          : solveSaving(limited, problem(input, data), listener, folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      session.progress().clear();
      session.describe("write the results");
    }
  }

  /** Call it once the results are written. After a limit, the checkpoint stays to go on from. */
  void finish(ExitCode code) throws IOException {
    if (folder != null && code == ExitCode.SUCCESS) {
      folder.delete();
    } else if (folder != null) {
      session.progress().say("--resume can go on from " + Storage.display(folder.path()));
    }
  }

  private Decomposition solveSaving(
      Solver<?> solver,
      Checkpoints.Problem problem,
      Consumer<Iteration> listener,
      CheckpointFolder place)
      throws IOException {
    try (Checkpoints checkpoints =
            Checkpoints.begin(place, problem, options.resume(), session.progress()::say);
        Termination termination = new Termination()) {
      if (checkpoints.resumedAfter() > solver.maxIterations()) {
        throw new BadInputException(
            place.path(),
            "the checkpoint has %d iterations behind it. Raise --max-iter, or delete this folder."
                .formatted(checkpoints.resumedAfter()));
      }
      Consumer<Iteration> saving =
          iteration -> {
            int number = iteration.number();
            if (checkpoints.reached(number)) {
              listener.accept(iteration);
              boolean ending = termination.requested();
              if (ending || timeIsUp || number == solver.maxIterations() || isDue(number)) {
                save(checkpoints, number);
                describe(solver, number + 1);
              }
              if (ending) {
                session.progress().say("Saved a checkpoint after iteration " + number);
                throw new CancellationException();
              }
            }
          };
      return solver.withListener(saving).solve(problem.data());
    }
  }

  private Checkpoints.Problem problem(Input input, Matrix data) {
    Map<String, String> settings = session.flags().given();
    settings.keySet().removeAll(INCIDENTAL);
    // The same numbers are another problem as a table than as a matrix, or as other frames.
    String kind = input.kind().name().toLowerCase(Locale.ROOT);
    settings.put("input", kind + input.frameShape().map(shape -> " of " + shape).orElse(""));
    return new Checkpoints.Problem(data, settings, Main.version());
  }

  private boolean isLate() {
    Duration limit = options.timeLimit();
    return limit != null && session.elapsed().compareTo(limit) >= 0;
  }

  private boolean isDue(int iteration) {
    Integer every = options.every();
    return every == null ? session.elapsed().compareTo(nextSave) >= 0 : iteration % every == 0;
  }

  private void save(Checkpoints checkpoints, int iteration) {
    session.describe("checkpoint after iteration " + iteration);
    Duration began = session.elapsed();
    try {
      checkpoints.save(iteration);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Duration ended = session.elapsed();
    nextSave = ended.plus(ended.minus(began).multipliedBy(WORK_PER_SAVE));
  }

  private void describe(Solver<?> solver, int iteration) {
    session.describe(solver.name() + ", iteration " + iteration);
  }
}
