package org.sparkrpca.solvers.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkrpca.testing.Reference.distance;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.solvers.convex.Naive.Pair;
import org.sparkrpca.testing.Reference;

class IteratesTest {
  @ParameterizedTest
  @MethodSource(SolverContract.EVERY_SOLVER)
  void theFirstIteratesAreThePapers(ConvexSolver solver, Case problem) {
    // These take longer to finish a few inner loops, or to reach a non-zero L.
    int steps = List.of("eadm", "nesterov").contains(solver.name()) ? 60 : 12;
    List<Pair> expected = Transcriptions.of(solver.name(), problem, steps);
    List<Pair> actual = new ArrayList<>();

    solver
        .asPublished()
        .withTolerance(0)
        .withMaxIterations(steps)
        .stoppingWhen(
            (l, s) -> {
              actual.add(new Pair(Reference.matrix(l.toArray()), Reference.matrix(s.toArray())));
              return false;
            })
        .solve(problem.on(Engine.inMemory()))
        .close();

    assertThat(actual).hasSize(steps);
    assertThat(expected.get(steps - 1).x().getFrobeniusNorm()).isPositive();
    for (int k = 0; k < steps; k++) {
      assertThat(distance(actual.get(k).x().getData(), expected.get(k).x()))
          .as("L in iteration %d", k + 1)
          .isLessThan(1e-8);
      assertThat(distance(actual.get(k).s().getData(), expected.get(k).s()))
          .as("S in iteration %d", k + 1)
          .isLessThan(1e-8);
    }
  }
}
