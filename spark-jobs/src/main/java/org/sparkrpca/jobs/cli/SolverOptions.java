package org.sparkrpca.jobs.cli;

import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.linalg.svd.SvdMethod;
import org.sparkrpca.solvers.Solver;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The choice of solver, and the flags that most solvers share. */
final class SolverOptions {
  @Option(
      names = "--solver",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}. Default: auto.")
  private String name = "auto";

  @Option(names = "--max-rank", paramLabel = "K", description = "A cap on the rank of L.")
  private @Nullable Integer maxRank;

  @Option(names = "--tol", paramLabel = "X", description = "The bound in the stopping rule.")
  private @Nullable Double tolerance;

  @Option(names = "--max-iter", paramLabel = "N", description = "Stop after N iterations.")
  private @Nullable Integer maxIterations;

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the iterative SVDs. Default: 0.")
  private @Nullable Long seed;

  @Option(names = "--svd", paramLabel = "METHOD", description = "auto, gram, lanczos or power.")
  private @Nullable SvdMethod svd;

  @Mixin private AutoOptions auto = new AutoOptions();

  @Mixin private ConvexOptions convex = new ConvexOptions();

  @Mixin private NonconvexOptions nonconvex = new NonconvexOptions();

  private List<SolverFamily> families() {
    return List.of(auto, convex, nonconvex);
  }

  /** The chosen solver's family. */
  SolverFamily family() {
    return families().stream()
        .filter(family -> family.names().contains(name()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--solver %s is unknown. Choose one of %s."
                        .formatted(name, String.join(", ", new Names()))));
  }

  /** Refuses an unknown solver, and flags that the chosen one does not use. */
  void check(Flags flags) {
    Set<String> used = new HashSet<>(family().flags(name()));
    used.add("--solver");
    flags.refuseUnused(this, used, "--solver " + name());
  }

  /** The chosen solver with all its settings. */
  Solver<?> solver(Input input, Flags flags) {
    try {
      Solver<?> solver = family().solver(name(), input, flags);
      solver = maxRank == null ? solver : solver.withMaxRank(maxRank);
      solver = tolerance == null ? solver : solver.withTolerance(tolerance);
      solver = maxIterations == null ? solver : solver.withMaxIterations(maxIterations);
      solver = seed == null ? solver : solver.withSeed(seed);
      return svd == null ? solver : solver.withSvd(svd);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--solver " + name() + ": " + e.getMessage());
    }
  }

  private String name() {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The names of all solvers. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return new SolverOptions().families().stream().flatMap(f -> f.names().stream()).iterator();
    }
  }
}
