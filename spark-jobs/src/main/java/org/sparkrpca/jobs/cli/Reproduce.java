package org.sparkrpca.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.reproduce.Comparison;
import org.sparkrpca.jobs.reproduce.Protocol;
import org.sparkrpca.jobs.reproduce.Published;
import org.sparkrpca.jobs.reproduce.Table;
import org.sparkrpca.jobs.reproduce.TableText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rpca reproduce}: a paper's table beside our figures. */
@Command(
    name = "reproduce",
    description = "Print a paper's table beside our figures, or redo an experiment on real data.",
    subcommands = {
      ReproduceSolvers.class,
      ReproduceDamaged.class,
      ReproduceNonconvex.Sharp.class,
      ReproduceNonconvex.Blurred.class,
      ReproduceCost.class
    })
final class Reproduce extends Job {
  @Parameters(
      paramLabel = "TABLE",
      arity = "0..1",
      completionCandidates = Names.class,
      description = "all, or one of ${COMPLETION-CANDIDATES}.")
  private String name = "";

  @Option(
      names = {"--n", "--size"},
      paramLabel = "N",
      description = "The matrices are NxN. Default: 500; the papers also have 1000 and 1500.")
  private int size = 500;

  @Option(
      names = "--instances",
      paramLabel = "K",
      description = "Average over K random problems. Default: 1; the papers take 5 or 10.")
  private int instances = 1;

  @Option(
      names = "--printed-stop",
      description = "In the nsa tables, stop at the printed tolerance and not at 0.05 times it.")
  private boolean printedStop;

  @Override
  ExitCode run(Session session) throws IOException {
    List<Table> tables = tables();
    if (size < 20 || instances < 1) {
      throw new BadInputException(
          "--n must be at least 20 and --instances at least 1, not %d and %d."
              .formatted(size, instances));
    }
    Protocol protocol = new Protocol(size, instances, printedStop);
    PrintWriter out = session.out();
    List<Comparison> all = new ArrayList<>();
    for (Table table : tables) {
      out.println(TableText.heading(table, protocol));
      for (List<Published> group : table.groups(size)) {
        for (Comparison row : Comparison.run(session.engine(), table, group, protocol)) {
          out.println(TableText.line(row, size));
          all.add(row);
        }
      }
      out.println();
    }
    out.printf(
        "relL and relS are within 2x of the paper's, or better, in %d of %d rows.%n",
        all.stream().filter(Comparison::agrees).count(), all.size());
    return all.stream().allMatch(Comparison::converged) ? ExitCode.SUCCESS : ExitCode.LIMIT;
  }

  private List<Table> tables() {
    if (name.equals("all")) {
      return List.of(Table.values());
    }
    return List.of(
        Table.named(name)
            .orElseThrow(
                () ->
                    new BadInputException(
                        (name.isEmpty() ? "Name a table" : "There is no table " + name)
                            + ". Choose all, or one of "
                            + String.join(", ", new Names())
                            + ".")));
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Table.values()).flatMap(table -> table.names().stream()).iterator();
    }
  }
}
