package org.sparkrpca.linalg.panel;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** An RDD with exactly one element in each partition. */
final class SparkPanels<T> implements Panels<T> {
  /** Holds every value that Spark may serialize: its Kryo, if chosen, cannot handle records. */
  @DefaultSerializer(JavaSerializer.class)
  static final class Cell<T> implements Serializable {
    final T value;

    Cell(T value) {
      this.value = value;
    }
  }

  private record Sent<P>(int sender, int serial, P content) implements Serializable {}

  private final SparkEngine engine;
  private final JavaRDD<Cell<T>> cells;
  private volatile boolean released;

  SparkPanels(SparkEngine engine, JavaRDD<Cell<T>> cells) {
    this.engine = engine;
    this.cells = cells;
  }

  @Override
  public Engine engine() {
    return engine;
  }

  @Override
  public int count() {
    return cells.getNumPartitions();
  }

  @Override
  public <U> Panels<U> map(Mapper<T, U> mapper) {
    return engine.fromPartitions(cellsOf(this), (index, in) -> mapper.apply(index, sole(in)));
  }

  @Override
  public <U, V> Panels<V> zip(Panels<U> other, Combiner<T, U, V> combiner) {
    if (other.count() != count()) {
      throw new IllegalArgumentException("Only equally many panels of one engine can be paired");
    }
    return new SparkPanels<>(
        engine,
        cellsOf(this)
            .zipPartitions(
                cellsOf(other), (left, right) -> only(combiner.apply(sole(left), sole(right)))));
  }

  @Override
  public <P, U> Panels<U> exchange(
      int count, Mapper<T, Iterator<Parcel<P>>> send, Mapper<List<P>, U> receive) {
    JavaRDD<Tuple2<Integer, Cell<Sent<P>>>> addressed =
        engine.toRdd(this, (index, value) -> address(index, send.apply(index, value)));
    // An Integer below the number of partitions hashes to the partition of that number.
    JavaRDD<Cell<Sent<P>>> delivered =
        JavaPairRDD.fromJavaRDD(addressed).partitionBy(new HashPartitioner(count)).values();
    return engine.fromPartitions(delivered, (index, in) -> receive.apply(index, inOrder(in)));
  }

  @Override
  public Panels<T> cache(String name) {
    JavaRDD<Cell<T>> kept = cellsOf(this).map(cell -> cell).setName(name);
    kept.persist(StorageLevel.MEMORY_AND_DISK()).rdd().localCheckpoint();
    return new SparkPanels<>(engine, kept);
  }

  @Override
  public void release() {
    released = true;
    if (!engine.context().sc().isStopped()) {
      // Waiting lets the next state take this one's place instead of evicting something.
      cells.unpersist(true);
    }
  }

  @Override
  public List<T> collect() {
    return cellsOf(this).collect().stream().map(cell -> cell.value).toList();
  }

  static <T> JavaRDD<Cell<T>> cellsOf(Panels<T> panels) {
    if (!(panels instanceof SparkPanels<T> onSpark)) {
      throw new IllegalArgumentException("The matrix is in memory, not on Spark");
    }
    if (onSpark.released) {
      throw new IllegalStateException("The matrix has been closed");
    }
    return onSpark.cells;
  }

  static <T> Iterator<Cell<T>> only(T value) {
    return List.of(new Cell<>(value)).iterator();
  }

  /** Reads the iterator to its end, which is when Spark unlocks a cached block. */
  static <T> T sole(Iterator<Cell<T>> cells) {
    T value = cells.next().value;
    if (cells.hasNext()) {
      throw new IllegalStateException("A partition holds more than one panel");
    }
    return value;
  }

  private static <P> Iterator<Tuple2<Integer, Cell<Sent<P>>>> address(
      int sender, Iterator<Parcel<P>> parcels) {
    return new Iterator<>() {
      private int serial;

      @Override
      public boolean hasNext() {
        return parcels.hasNext();
      }

      @Override
      public Tuple2<Integer, Cell<Sent<P>>> next() {
        Parcel<P> parcel = parcels.next();
        return new Tuple2<>(
            parcel.target(), new Cell<>(new Sent<>(sender, serial++, parcel.content())));
      }
    };
  }

  private static <P> List<P> inOrder(Iterator<Cell<Sent<P>>> arrivals) {
    List<Sent<P>> parcels = new ArrayList<>();
    arrivals.forEachRemaining(cell -> parcels.add(cell.value));
    parcels.sort(Comparator.<Sent<P>>comparingInt(Sent::sender).thenComparingInt(Sent::serial));
    return parcels.stream().map(Sent::content).toList();
  }
}
