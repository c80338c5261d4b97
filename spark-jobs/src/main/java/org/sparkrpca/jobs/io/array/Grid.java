package org.sparkrpca.jobs.io.array;

import java.io.Serializable;
import java.util.stream.IntStream;

/** An array cut into equal boxes, numbered like its entries. Those at its edges are smaller. */
record Grid(int[] shape, int[] box) implements Serializable {
  int count() {
    return Math.toIntExact(Axes.volume(counts()));
  }

  /** The index of a box's first entry. */
  int[] corner(int number) {
    int[] counts = counts();
    int[] corner = new int[shape.length];
    int rest = number;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      corner[axis] = rest % counts[axis] * box[axis];
      rest /= counts[axis];
    }
    return corner;
  }

  int[] extent(int[] corner) {
    return IntStream.range(0, shape.length)
        .map(axis -> Math.min(box[axis], shape[axis] - corner[axis]))
        .toArray();
  }

  private int[] counts() {
    return IntStream.range(0, shape.length)
        .map(axis -> (shape[axis] - 1) / box[axis] + 1)
        .toArray();
  }
}
