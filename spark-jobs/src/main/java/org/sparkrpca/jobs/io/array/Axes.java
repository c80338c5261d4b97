package org.sparkrpca.jobs.io.array;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Index arithmetic for arrays that lie flat, with their last axis running fastest. */
final class Axes {
  /** Where an array's entries lie in a flat one. */
  record View(double[] values, int start, int[] strides) {}

  private Axes() {}

  /** The product of the lengths of axes {@code from} to {@code to}, the latter excluded. */
  static long volume(int[] shape, int from, int to) {
    return Arrays.stream(shape, from, to).asLongStream().reduce(1, Math::multiplyExact);
  }

  static long volume(int[] shape) {
    return volume(shape, 0, shape.length);
  }

  static int[] strides(int[] shape) {
    return IntStream.range(0, shape.length)
        .map(axis -> Math.toIntExact(volume(shape, axis + 1, shape.length)))
        .toArray();
  }

  /** How many entries come before the one at an index. */
  static long offset(int[] shape, int[] index) {
    long offset = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      offset = offset * shape[axis] + index[axis];
    }
    return offset;
  }

  static int[] select(int[] values, int[] axes) {
    return Arrays.stream(axes).map(axis -> values[axis]).toArray();
  }

  static int[] reversed(int[] values) {
    return IntStream.range(0, values.length).map(i -> values[values.length - 1 - i]).toArray();
  }

  /** The axes of an array with {@code count} of them, but for one. */
  static int[] allBut(int axis, int count) {
    return IntStream.range(0, count).filter(other -> other != axis).toArray();
  }

  /** An array of the shape a × b × c × d, as one of a × c × b × d. */
  static double[] swapMiddle(double[] values, int a, int b, int c, int d) {
    if (b == 1 || c == 1) {
      return values;
    }
    double[] swapped = new double[values.length];
    copy(
        new int[] {a, b, c, d},
        new View(values, 0, new int[] {b * c * d, c * d, d, 1}),
        new View(swapped, 0, new int[] {b * c * d, d, b * d, 1}));
    return swapped;
  }

  static void copy(int[] shape, View from, View to) {
    int last = shape.length - 1;
    while (last > 0 && shape[last] == 1) {
      last--;
    }
    copy(shape, 0, last, from, from.start, to, to.start);
  }

  private static void copy(
      int[] shape, int axis, int last, View from, int read, View to, int written) {
    int fromStride = from.strides[axis];
    int toStride = to.strides[axis];
    for (int i = 0; i < shape[axis]; i++) {
      if (axis == last) {
        to.values[written + i * toStride] = from.values[read + i * fromStride];
      } else {
        copy(shape, axis + 1, last, from, read + i * fromStride, to, written + i * toStride);
      }
    }
  }

  /** Such as "144 x 176 x 20". */
  static String show(int[] shape) {
    return Arrays.stream(shape).mapToObj(Integer::toString).collect(joining(" x "));
  }
}
