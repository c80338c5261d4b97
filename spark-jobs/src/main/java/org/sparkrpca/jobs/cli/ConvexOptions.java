package org.sparkrpca.jobs.cli;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.solvers.Solver;
import org.sparkrpca.solvers.convex.ConvexSolver;
import org.sparkrpca.solvers.convex.ConvexSolvers;
import org.sparkrpca.solvers.convex.StoppingRule;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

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

  @Option(
      names = "--rho",
      paramLabel = "X",
      description = "The first penalty; 1/X is the first threshold on singular values.")
  private @Nullable Double rho;

  @Option(
      names = "--growth",
      paramLabel = "X",
      description = "The factor by which the penalty grows; 1 keeps it fixed.")
  private @Nullable Double growth;

  @Option(
      names = "--stop",
      paramLabel = "RULE",
      converter = RuleConverter.class,
      description = "The stopping rule: steady, feasible, primal-dual or change.")
  private @Nullable StoppingRule rule;

  @Option(
      names = "--as-published",
      description = "Take the paper's constants and rules, even those that depend on the units.")
  private boolean published;

  @Override
  public List<String> names() {
    return ConvexSolvers.names();
  }

  @Override
  public Set<String> flags(String name) {
    return SolverFamily.commonFlagsAnd(
        "--xi", "--delta", "--noise", "--rho", "--growth", "--stop", "--as-published");
  }

  @Override
  public Solver<?> solver(String name, Input input, Flags flags) {
    if (delta != null && noise != null) {
      throw new IllegalArgumentException("--delta and --noise both set the noise: give only one");
    }
    ConvexSolver solver = ConvexSolvers.named(name).orElseThrow();
    solver = published ? solver.asPublished() : solver;
    solver = rho == null ? solver : solver.withPenalty(rho);
    solver = growth == null ? solver : solver.withGrowth(growth);
    solver = rule == null ? solver : solver.withStoppingRule(rule);
    solver = xi == null ? solver : solver.withXi(xi);
    solver = delta == null ? solver : solver.withDelta(delta);
    return noise == null ? solver : solver.withNoise(noise);
  }

  static final class RuleConverter implements ITypeConverter<StoppingRule> {
    @Override
    public StoppingRule convert(String text) {
      try {
        return StoppingRule.valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'));
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "'" + text + "' is none of steady, feasible, primal-dual and change");
      }
    }
  }
}
