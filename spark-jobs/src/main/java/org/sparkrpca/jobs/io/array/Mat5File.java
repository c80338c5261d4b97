package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Scatter;
import org.sparkrpca.jobs.io.Storage;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/**
 * Level 5, which {@code save -v6} and {@code -v7} write, read by MFL. A variable is one compressed
 * stream of at most 2 GB, so a single task reads it.
 */
record Mat5File(Storage storage, Path file, long length) implements MatFile {
  /** Deflate cannot shrink anything by more. */
  static final int BEST_COMPRESSION = 1032;

  private static final int BUFFER = 1 << 16;

  @Override
  public List<MatVariable> variables() {
    List<MatVariable> variables = new ArrayList<>();
    var unfiltered =
        parse(
            header -> {
              variables.add(describe(header));
              return false;
            });
    // Strings, tables and other objects bypass the filter.
    for (var entry : unfiltered.getEntries()) {
      variables.add(new MatVariable(entry.getName(), "object", new int[0], false, false));
    }
    return variables;
  }

  @Override
  public StoredArray dense(MatVariable variable) {
    double entries = Arrays.stream(variable.shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (entries > Math.min(Integer.MAX_VALUE, (double) length * BEST_COMPRESSION)) {
      throw new BadInputException(
          file,
          "%s declares more entries than a file of %d bytes can hold. Copy or save it again."
              .formatted(variable, length));
    }
    return new StoredArray(
        variable.shape(), true, variable.type().orElseThrow(), new Loaded(this, variable));
  }

  @Override
  public void scatter(MatVariable variable, Scatter entries) {
    MatFile.guarded(
        file,
        () -> {
          ((Sparse) load(variable))
              .forEach((row, column, real, imaginary) -> entries.add(row, column, real));
          return entries;
        });
  }

  private record Loaded(Mat5File mat, MatVariable variable) implements Elements {
    @Override
    public Access access() {
      return Access.ONCE;
    }

    @Override
    public Elements.Reader open() {
      Matrix array = mat.load(variable);
      int[] stored = Axes.reversed(variable.shape());
      boolean unsigned = array.getType() == MatlabType.UInt64;
      return new Elements.Reader() {
        @Override
        public double[] read(int[] corner, int[] extent) {
          int first = (int) Axes.offset(stored, corner);
          double[] values = new double[(int) Axes.volume(extent)];
          Arrays.setAll(
              values,
              i ->
                  unsigned
                      ? ElementType.unsigned(array.getLong(first + i))
                      : array.getDouble(first + i));
          return values;
        }

        @Override
        public void close() throws IOException {
          array.close();
        }
      };
    }
  }

  private Matrix load(MatVariable variable) {
    return MatFile.guarded(
        file,
        () -> parse(header -> header.getName().equals(variable.name())).getMatrix(variable.name()));
  }

  private us.hebi.matlab.mat.types.MatFile parse(Mat5Reader.EntryFilter filter) {
    return MatFile.guarded(
        file,
        () -> {
          try (var in = Sources.wrapInputStream(storage.open(file), BUFFER)) {
            return Mat5.newReader(in)
                .setEntryFilter(filter)
                .setBufferAllocator(new Heap(file, length))
                .disableSubsystemProcessing()
                .readMat();
          }
        });
  }

  private static MatVariable describe(Mat5Reader.EntryHeader header) {
    String matlabClass =
        switch (header.getType()) {
          case Character -> "char";
          case Structure -> "struct";
          case Sparse -> "double";
          default -> header.getType().name().toLowerCase(Locale.ROOT);
        };
    return new MatVariable(
        header.getName(),
        header.isLogical() ? "logical" : matlabClass,
        header.getDimensions(),
        header.isComplex(),
        header.getType() == MatlabType.Sparse);
  }

  /** Checks each length before it allocates. */
  private record Heap(Path file, long fileLength) implements BufferAllocator {
    @Override
    public ByteBuffer allocate(int bytes) {
      if (bytes < 0 || bytes > fileLength * BEST_COMPRESSION) {
        throw new IllegalArgumentException(bytes + " bytes cannot come from " + fileLength);
      }
      long heap = Runtime.getRuntime().maxMemory();
      if (bytes > heap / 2) {
        throw new BadInputException(
            file,
            "a variable of %d MB must fit in half of one executor's memory, which is %d MB. Raise RPCA_MEMORY, or save with -v7.3, which is read in pieces."
                .formatted(bytes >> 20, heap >> 20));
      }
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }
}
