package org.sparkrpca.jobs.io.array;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.Scatter;
import org.sparkrpca.jobs.io.Storage;

/**
 * Level 5, which {@code save -v6} and {@code -v7} write. A variable is its flags, its shape, its
 * name and its entries, which are streamed: the Java libraries hold a variable whole, allocate
 * whatever a damaged length asks for, and fail on MATLAB's sparse logical arrays.
 */
record Mat5File(Storage storage, Path file, long length, boolean bigEndian) implements MatFile {
  /** The names of the classes, from number 1 on. A sparse array, number 5, holds doubles. */
  private static final List<String> CLASSES =
      List.of(
          "cell",
          "struct",
          "object",
          "char",
          "double",
          "double",
          "single",
          "int8",
          "uint8",
          "int16",
          "uint16",
          "int32",
          "uint32",
          "int64",
          "uint64",
          "function_handle",
          "object");

  private static final int SPARSE = 5;

  /** Strings, tables and other objects, which have no shape. */
  private static final int OPAQUE = 17;

  private static final int LOGICAL_FLAG = 1 << 9;
  private static final int COMPLEX_FLAG = 1 << 11;
  private static final int MOST_AXES = 64;
  private static final int LONGEST_NAME = 4096;

  @Override
  public List<MatVariable> variables() {
    return MatFile.guarded(file, () -> index().values().stream().toList());
  }

  @Override
  public StoredArray dense(MatVariable variable) {
    return MatFile.guarded(
        file,
        () -> {
          long start = startOf(variable);
          try (Mat5Stream in = openEntries(start)) {
            long entries = Axes.volume(variable.shape());
            Mat5Stream.require(in.next() == Math.multiplyExact(entries, in.type().bytes));
            Elements elements =
                in.isCompressed()
                    ? new Inflated(this, start, entries)
                    : new RawElements(
                        storage,
                        file,
                        in.position(),
                        Axes.reversed(variable.shape()),
                        in.type(),
                        bigEndian);
            return new StoredArray(variable.shape(), true, variable.type().orElseThrow(), elements);
          }
        });
  }

  @Override
  public void scatter(MatVariable variable, Scatter entries) {
    MatFile.guarded(
        file,
        () -> {
          try (Mat5Stream in = openEntries(startOf(variable))) {
            double[] rows = in.numbers(Integer.MAX_VALUE);
            double[] starts = in.numbers(variable.shape()[1] + 1L);
            int count = (int) starts[variable.shape()[1]];
            // MATLAB writes a byte for each logical value, under a tag that says doubles.
            long bytes = in.next();
            ElementType type =
                bytes < (long) count * in.type().bytes && variable.matlabClass().equals("logical")
                    ? ElementType.BOOL
                    : in.type();
            Mat5Stream.require((long) count * type.bytes <= bytes);
            MatFile.addColumns(starts, rows, in.read(type, count), entries);
            in.verify();
            return entries;
          }
        });
  }

  /** Compressed entries, which can be read only from first to last. */
  private record Inflated(Mat5File mat, long start, long entries) implements Elements {
    @Override
    public Access access() {
      return Access.ONCE;
    }

    @Override
    public Elements.Reader open() throws IOException {
      Mat5Stream in = mat.openEntries(start);
      in.next();
      return new Elements.Reader() {
        private long left = entries;

        @Override
        public double[] read(int[] corner, int[] extent) {
          return MatFile.guarded(
              mat.file,
              () -> {
                double[] values = in.read(in.type(), (int) Axes.volume(extent));
                left -= values.length;
                if (left == 0) {
                  in.verify();
                }
                return values;
              });
        }

        @Override
        public void close() throws IOException {
          in.close();
        }
      };
    }
  }

  /** The variables by their offsets. One without a name holds the innards of objects. */
  private Map<Long, MatVariable> index() throws IOException {
    Map<Long, MatVariable> index = new LinkedHashMap<>();
    for (long start = HEADER; start < length; ) {
      try (Mat5Stream in = open(start)) {
        MatVariable variable = describe(in);
        if (!variable.name().isEmpty()) {
          index.put(start, variable);
        }
        start = in.end();
      }
    }
    return index;
  }

  private long startOf(MatVariable variable) throws IOException {
    return index().entrySet().stream()
        .filter(entry -> entry.getValue().name().equals(variable.name()))
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  private Mat5Stream open(long start) throws IOException {
    FSDataInputStream in = storage.open(file);
    try {
      in.seek(start);
      return new Mat5Stream(
          in, start, length, bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  private Mat5Stream openEntries(long start) throws IOException {
    Mat5Stream in = open(start);
    describe(in);
    return in;
  }

  private static MatVariable describe(Mat5Stream in) throws IOException {
    int flags = (int) (long) in.numbers(2)[0];
    int number = flags & 0xff;
    int[] shape =
        number == OPAQUE
            ? new int[0]
            : Arrays.stream(in.numbers(MOST_AXES)).mapToInt(length -> (int) length).toArray();
    Mat5Stream.require(
        number == OPAQUE || shape.length == 2 || (shape.length > 2 && number != SPARSE));
    String name =
        Arrays.stream(in.numbers(LONGEST_NAME))
            .mapToObj(c -> Character.toString((int) c & 0xff))
            .collect(joining());
    return new MatVariable(
        name,
        (flags & LOGICAL_FLAG) != 0 && number != OPAQUE ? "logical" : CLASSES.get(number - 1),
        shape,
        (flags & COMPLEX_FLAG) != 0,
        number == SPARSE);
  }
}
