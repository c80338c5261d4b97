package org.sparkrpca.jobs.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.sparkrpca.linalg.panel.Panels;

/** One file from many tasks: each writes a piece, and one more joins the pieces in order. */
public final class JoinedFile {
  /** Writes the piece with a given index. */
  @FunctionalInterface
  public interface Encoder<T> extends Serializable {
    void write(int index, T value, OutputStream out) throws IOException;
  }

  /** Makes one file of its pieces. */
  @FunctionalInterface
  public interface Joiner extends Serializable {
    void join(List<Path> pieces, OutputStream out) throws IOException;
  }

  private JoinedFile() {}

  /** A file that is a header and then the pieces, end to end. */
  public static <T> void write(
      Destination destination, String name, byte[] header, Panels<T> values, Encoder<T> encoder)
      throws IOException {
    write(
        destination,
        name,
        values,
        (index, value, out) -> {
          if (index == 0) {
            out.write(header);
          }
          encoder.write(index, value, out);
        },
        (pieces, out) -> {
          for (Path piece : pieces) {
            try (InputStream in = destination.storage().open(piece)) {
              IOUtils.copyBytes(in, out, 1 << 20);
            }
          }
        });
  }

  /** A file with a join of its own. A piece that is the only one is taken as the whole. */
  public static <T> void write(
      Destination destination, String name, Panels<T> values, Encoder<T> encoder, Joiner joiner)
      throws IOException {
    int count = values.count();
    String folder = "." + name.replace('/', '-') + ".pieces";
    values
        .map(
            (index, value) -> {
              destination.write(
                  count == 1 ? name : folder + "/" + index,
                  out -> encoder.write(index, value, out));
              return index;
            })
        .collect();
    if (count == 1) {
      return;
    }
    values
        .engine()
        .generate(
            1,
            only -> {
              List<Path> pieces =
                  IntStream.range(0, count)
                      .mapToObj(i -> destination.path(folder + "/" + i))
                      .toList();
              destination.write(name, out -> joiner.join(pieces, out));
              return only;
            })
        .collect();
    Path pieces = destination.path(folder);
    destination.storage().fileSystem(pieces).delete(pieces, true);
  }
}
