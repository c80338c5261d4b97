package org.sparkrpca.solvers.convex;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The convex solvers by name. */
public final class ConvexSolvers {
  private static final Map<String, String> OTHER_NAMES = Map.of("nsa", "admip", "ialm", "iadm");

  private ConvexSolvers() {}

  /** Each with its defaults. */
  public static List<ConvexSolver> all() {
    return List.of(
        Admip.defaults(),
        Admm.defaults(),
        Asalm.defaults(),
        Iadm.defaults(),
        Eadm.defaults(),
        Alm.defaults(),
        Pspg.defaults(),
        Nesterov.defaults(),
        Tseng.defaults(),
        AlmS.defaults());
  }

  /** All that {@link #named} takes. */
  public static List<String> names() {
    return Stream.concat(
            all().stream().map(ConvexSolver::name), OTHER_NAMES.keySet().stream().sorted())
        .toList();
  }

  /** The solver with this name, or with the earlier name nsa or ialm. */
  public static Optional<ConvexSolver> named(String name) {
    String current = OTHER_NAMES.getOrDefault(name, name);
    return all().stream().filter(solver -> solver.name().equals(current)).findFirst();
  }
}
