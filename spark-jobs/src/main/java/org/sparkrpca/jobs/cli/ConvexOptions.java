package org.sparkrpca.jobs.cli;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.convex.Admip;
import org.sparkrpca.solvers.convex.ConvexSolver;
import picocli.CommandLine.Option;

/** The convex solvers and their flags. */
final class ConvexOptions implements SolverFamily {
  @Option(
      names = {"--xi", "--lambda"},
      paramLabel = "X",
      description = "The weight of the sparse term. Default: 1/sqrt(max(rows, columns)).")
  private @Nullable Double xi;

  @Option(
      names = "--delta",
      paramLabel = "X",
      description = "The bound on the noise's Frobenius norm. Default: 0, exact PCP.")
  private @Nullable Double delta;

  @Option(
      names = "--noise",
      paramLabel = "SIGMA",
      description = "The noise's standard deviation in each entry.")
  private @Nullable Double noise;

  @Override
  public List<String> names() {
    return List.of("admip", "nsa");
  }

  @Override
  public Set<String> flags(String name) {
    return SolverFamily.commonFlagsAnd("--xi", "--delta", "--noise");
  }

  @Override
  public Solver<?> solver(String name, Input input, Flags flags) {
    if (delta != null && noise != null) {
      throw new IllegalArgumentException("--delta and --noise both set the noise: give only one");
    }
    ConvexSolver solver = Admip.defaults();
    solver = xi == null ? solver : solver.withXi(xi);
    solver = delta == null ? solver : solver.withDelta(delta);
    return noise == null ? solver : solver.withNoise(noise);
  }
}
