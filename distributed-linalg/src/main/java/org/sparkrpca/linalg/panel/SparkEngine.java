package org.sparkrpca.linalg.panel;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Panels as the partitions of an RDD. It never stops the context or changes its settings. */
public final class SparkEngine implements Engine {
  private final JavaSparkContext context;

  private SparkEngine(JavaSparkContext context) {
    this.context = context;
  }

  public static SparkEngine of(JavaSparkContext context) {
    return new SparkEngine(context);
  }

  public JavaSparkContext context() {
    return context;
  }

  @Override
  public <T> Panels<T> generate(int count, Source<T> source) {
    return distribute(Collections.nCopies(count, 0)).map((index, unused) -> source.make(index));
  }

  @Override
  public <T> Panels<T> distribute(List<T> values) {
    List<SparkPanels.Cell<T>> cells = values.stream().map(SparkPanels.Cell::new).toList();
    return new SparkPanels<>(this, context.parallelize(cells, cells.size()));
  }

  /** One value for each partition of an RDD, made from its elements. */
  public <E, T> Panels<T> fromPartitions(JavaRDD<E> rdd, Panels.Mapper<Iterator<E>, T> mapper) {
    return new SparkPanels<>(
        this,
        rdd.mapPartitionsWithIndex(
            (index, elements) -> SparkPanels.only(mapper.apply(index, elements)), false));
  }

  /** An RDD with a partition for each panel, holding the elements made from its value. */
  public <T, E> JavaRDD<E> toRdd(Panels<T> panels, Panels.Mapper<T, Iterator<E>> mapper) {
    return SparkPanels.cellsOf(panels)
        .mapPartitionsWithIndex(
            (index, cells) -> mapper.apply(index, SparkPanels.sole(cells)), false);
  }
}
