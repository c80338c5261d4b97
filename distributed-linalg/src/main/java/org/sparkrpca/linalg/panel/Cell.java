package org.sparkrpca.linalg.panel;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/** Holds every value that Spark may serialize: its Kryo, if chosen, cannot handle records. */
@DefaultSerializer(JavaSerializer.class)
final class Cell<T> implements Serializable {
  final T value;

  Cell(T value) {
    this.value = value;
  }

  /** A partition that holds one value. */
  static <T> Iterator<Cell<T>> only(T value) {
    return List.of(new Cell<>(value)).iterator();
  }

  static <T> T sole(Iterator<Cell<T>> cells) {
    return sole(cells.next(), cells.hasNext());
  }

  /** Callers read the iterator to its end, which is when Spark unlocks a cached block. */
  static <T> T sole(Cell<T> first, boolean more) {
    if (more) {
      throw new IllegalStateException("A partition holds more than one panel");
    }
    return first.value;
  }
}
