package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Storage;

/** Entries that lie uncompressed one after the other, from byte {@code start} of a file. */
record RawElements(
    Storage storage, Path file, long start, int[] shape, ElementType type, boolean bigEndian)
    implements Elements {

  /** Refuses a file that is too short for what its header declares. */
  RawElements within(long fileLength) {
    double needed = Arrays.stream(shape).asDoubleStream().reduce(type.bytes, (a, b) -> a * b);
    if (start < 0 || needed > fileLength - start) {
      throw new BadInputException(
          file,
          String.format(
              Locale.ROOT,
              "the header declares %.0f bytes of %s, but only %d follow it. The file is cut short: copy or save it again.",
              needed,
              type,
              Math.max(0, fileLength - start)));
    }
    return this;
  }

  @Override
  public Access access() {
    return Access.RUNS;
  }

  @Override
  public Elements.Reader open() throws IOException {
    FSDataInputStream in = storage.open(file);
    ByteOrder order = bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new Elements.Reader() {
      @Override
      public double[] read(int[] corner, int[] extent) throws IOException {
        in.seek(start + Axes.offset(shape, corner) * type.bytes);
        return type.read(in, order, Math.toIntExact(Axes.volume(extent)));
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }
}
