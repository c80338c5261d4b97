package org.sparkrpca.jobs.cli;

import java.util.List;
import java.util.Set;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.convex.Admip;
import picocli.CommandLine.Command;

/** The default solver: ADMIP, for frames with a rank that leaves room for changes of light only. */
@Command
final class AutoOptions implements SolverFamily {
  @Override
  public List<String> names() {
    return List.of("auto");
  }

  @Override
  public Set<String> flags(String name) {
    return SolverFamily.commonFlagsAnd();
  }

  @Override
  public Solver<?> solver(String name, Input input, Flags flags) {
    return input.kind() == Input.Kind.FRAMES
        ? Admip.defaults().withMaxRank(2).withTolerance(1e-2)
        : Admip.defaults();
  }
}
