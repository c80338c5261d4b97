package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.Format;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.JoinedFile;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Panels;
import org.sparkrpca.linalg.panel.Precision;

/** NumPy's .npy files. */
public final class NpyFormat implements Format {
  private final int frameAxis;

  /** The frames of a clip lie along the given axis: from 0, or −1 for the last; else the first. */
  public NpyFormat(OptionalInt frameAxis) {
    this.frameAxis = frameAxis.orElse(0);
  }

  /** Has the executors write a matrix as float64, to a file with a name such as "data.npy". */
  public static void write(Destination destination, String name, Matrix matrix) throws IOException {
    long[] shape = {matrix.rows(), matrix.columns()};
    write(destination, name, shape, false, matrix.panels(Precision.DOUBLE), false);
  }

  @Override
  public String name() {
    return "NumPy (.npy)";
  }

  @Override
  public boolean recognizes(Source source) {
    return !source.isFolder() && Source.endsWith(source.path(), ".npy");
  }

  @Override
  public Input open(Source source, ReadOptions options) throws IOException {
    NpyHeader header;
    try (InputStream in = source.storage().open(source.path())) {
      header = NpyHeader.read(source.path(), in);
    }
    Elements elements =
        new RawElements(
                source.storage(),
                source.path(),
                header.length(),
                header.columnMajor() ? Axes.reversed(header.shape()) : header.shape(),
                header.type(),
                header.bigEndian())
            .within(source.files().get(0).getLen());
    return new ArraySource(source, "NumPy array", List.of(), Set.of(), NpyFormat::writeArray)
        .dense(
            new StoredArray(header.shape(), header.columnMajor(), header.type(), elements),
            frameAxis,
            options);
  }

  /** An {@link ArrayWriter}. It picks the order that needs no shuffle, if there is one. */
  static void writeArray(
      Destination destination, String stem, Matrix matrix, Unfolding unfolding, boolean single)
      throws IOException {
    long[] shape = Arrays.stream(unfolding.shape()).asLongStream().toArray();
    boolean columnMajor = unfolding.rowAxis() > 0 && unfolding.rowAxis() == shape.length - 1;
    Panels<Panel> entries = unfolding.inFileOrder(matrix, columnMajor);
    write(destination, stem + ".npy", shape, columnMajor, entries, single);
  }

  private static void write(
      Destination destination,
      String name,
      long[] shape,
      boolean columnMajor,
      Panels<Panel> entries,
      boolean single)
      throws IOException {
    JoinedFile.write(
        destination,
        name,
        NpyHeader.write(shape, columnMajor, single),
        entries,
        (index, panel, out) -> ArrayWriter.encode(panel, single, out));
  }
}
