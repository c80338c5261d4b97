package org.sparkrpca.solvers.convex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.RDDInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkrpca.linalg.matrix.Formula;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.solvers.Decomposition;
import org.sparkrpca.testing.LocalSpark;

class OnSparkTest {
  private final JavaSparkContext spark = LocalSpark.context();
  private final Set<Integer> cachedBefore = Set.copyOf(spark.getPersistentRDDs().keySet());

  static Stream<String> solvers() {
    return ConvexSolvers.all().stream().map(ConvexSolver::name);
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void sparkGivesTheSameBitsAsMemory(String name) {
    Case problem = Case.all().get(Case.EXACT_ONLY.contains(name) ? 1 : 3);
    ConvexSolver solver =
        ConvexSolvers.named(name).orElseThrow().withDelta(problem.delta()).withMaxIterations(8);
    try (Decomposition onSpark = solver.solve(problem.on(LocalSpark.engine()));
        Decomposition inMemory = solver.solve(problem.on(Engine.inMemory()))) {
      assertThat(onSpark.lowRank().toArray()).isDeepEqualTo(inMemory.lowRank().toArray());
      assertThat(onSpark.sparse().toArray()).isDeepEqualTo(inMemory.sparse().toArray());
      assertThat(onSpark.dualityGap()).isEqualTo(inMemory.dualityGap());
    }
    assertThat(cached()).isEmpty();
  }

  /**
   * An iteration can only slow down if its lineage or its stored data grow, so those are watched.
   */
  @Test
  void aLongRunDoesNotGrowAndLeavesNothingBehind() {
    record Footprint(int rdds, long lineage, long bytes) {}
    List<Footprint> footprints = new ArrayList<>();
    ConvexSolver solver =
        Admip.defaults()
            .withTolerance(0)
            .withGrowth(1.02)
            .withMaxRank(2)
            .withMaxIterations(500)
            .withListener(
                iteration -> {
                  if (iteration.number() % 50 == 0) {
                    List<JavaRDD<?>> rdds = cached();
                    long lineage = rdds.stream().mapToLong(OnSparkTest::lineage).sum();
                    footprints.add(new Footprint(rdds.size(), lineage, cachedBytes()));
                  }
                });

    solver.solve(Case.all().get(1).on(LocalSpark.engine())).close();

    assertThat(footprints).hasSize(10);
    Footprint early = footprints.get(0);
    assertThat(early.rdds()).isEqualTo(2);
    assertThat(footprints)
        .allSatisfy(
            later -> {
              assertThat(later.rdds()).isEqualTo(early.rdds());
              assertThat(later.lineage()).isEqualTo(early.lineage());
              assertThat(later.bytes()).isBetween(1L, 2 * early.bytes());
            });
    assertThat(cached()).isEmpty();
  }

  @Test
  void aFailedRunLeavesNothingBehind() {
    Formula.Of1 fault =
        x -> {
          throw new IllegalStateException("from a task");
        };
    ConvexSolver failing = Admip.defaults().stoppingWhen((l, s) -> s.map(fault).norm() == 0);

    assertThatThrownBy(() -> failing.solve(Case.all().get(0).on(LocalSpark.engine())))
        .hasMessageContaining("from a task");
    assertThat(cached()).isEmpty();
  }

  @Test
  void anInterruptedRunIsCancelledAndLeavesNothingBehind() {
    ConvexSolver solver =
        Admip.defaults().withListener(first -> Thread.currentThread().interrupt());

    assertThatThrownBy(() -> solver.solve(Case.all().get(0).on(LocalSpark.engine())))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(cached()).isEmpty();
  }

  private List<JavaRDD<?>> cached() {
    return spark.getPersistentRDDs().values().stream()
        .filter(rdd -> !cachedBefore.contains(rdd.id()))
        .toList();
  }

  private static long lineage(JavaRDD<?> rdd) {
    return rdd.toDebugString().lines().filter(line -> line.contains("RDD[")).count();
  }

  private long cachedBytes() {
    return Stream.of(spark.sc().getRDDStorageInfo())
        .filter(info -> !cachedBefore.contains(info.id()))
        .mapToLong(RDDInfo::memSize)
        .sum();
  }
}
