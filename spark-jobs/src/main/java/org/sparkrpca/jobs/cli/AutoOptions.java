package org.sparkrpca.jobs.cli;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.auto.Auto;
import picocli.CommandLine.Option;

/** The default solver, and the flags that override its choices. */
final class AutoOptions implements SolverFamily {
  @Option(
      names = "--rank",
      paramLabel = "K",
      description = "auto: the rank of L. Default: found from the data.")
  private @Nullable Integer rank;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "auto: treat the input as a matrix (one unit), a table (each column is put on a common"
              + " scale) or frames (L takes changes of light only). Default: by the input.")
  private Auto.@Nullable Kind kind;

  @Override
  public List<String> names() {
    return List.of("auto");
  }

  @Override
  public Set<String> flags(String name) {
    return SolverFamily.commonFlagsAnd("--rank", "--kind", "--noise");
  }

  @Override
  public boolean prefersColor() {
    return true;
  }

  @Override
  public Solver<?> solver(String name, Input input, Flags flags) {
    Auto solver = Auto.defaults().withKind(kind == null ? kindOf(input) : kind);
    solver = rank == null ? solver : solver.withRank(rank);
    Optional<Double> noise = flags.value("--noise", Double.class);
    solver = noise.isEmpty() ? solver : solver.withNoise(noise.get());
    return flags.value("--cutoff", Double.class).map(solver::withCutoff).orElse(solver);
  }

  private static Auto.Kind kindOf(Input input) {
    return switch (input.kind()) {
      case MATRIX -> Auto.Kind.MATRIX;
      case TABLE -> Auto.Kind.TABLE;
      case SERIES, FRAMES -> Auto.Kind.FRAMES;
    };
  }
}
