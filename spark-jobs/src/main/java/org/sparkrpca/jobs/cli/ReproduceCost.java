package org.sparkrpca.jobs.cli;

import java.io.IOException;
import java.util.OptionalDouble;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.jobs.reproduce.IterationCost;
import org.sparkrpca.linalg.matrix.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rpca reproduce nonconvex-cost}: what each penalty adds to an iteration. */
@Command(
    name = "nonconvex-cost",
    description = "Time an iteration of nonconvex-admm and palm with each penalty, against p = 1.")
final class ReproduceCost extends Job {
  @Parameters(paramLabel = "INPUT", description = "A video, a folder of images or a 3-D array.")
  private String path = "";

  @Mixin private InputOptions reading = new InputOptions();

  @Override
  ExitCode run(Session session) throws IOException {
    Source source = session.source(path);
    try (Input input = reading.open(source, reading.readOptions(OptionalDouble.empty(), false));
        Workspace workspace = new Workspace("rpca nonconvex cost")) {
      session.flags().refuseUnused(reading, input.flags(), Storage.display(source.path()));
      session.out().printf("%s%n%n", input.description());
      IterationCost.table(
          workspace.keep(input.matrix()), NonconvexOptions.white(input), session.out()::println);
      return ExitCode.SUCCESS;
    }
  }
}
