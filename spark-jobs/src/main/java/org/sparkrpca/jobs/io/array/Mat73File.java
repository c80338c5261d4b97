package org.sparkrpca.jobs.io.array;

import static java.util.Objects.requireNonNull;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.Scatter;
import org.sparkrpca.jobs.io.Storage;

/**
 * Version 7.3, which is HDF5, read by jHDF. A variable is a dataset with its axes reversed, or, if
 * sparse, a group of compressed columns; attributes tell its class.
 */
record Mat73File(Storage storage, Path file, long length) implements MatFile {
  @Override
  public List<MatVariable> variables() {
    return MatFile.guarded(
        file,
        () -> {
          try (HdfFile hdf = open()) {
            // A link may lead to any other file.
            return hdf.getChildren().values().stream()
                .filter(node -> !node.isLink() && !node.getName().startsWith("#"))
                .map(Mat73File::describe)
                .toList();
          }
        });
  }

  @Override
  public StoredArray dense(MatVariable variable) {
    return MatFile.guarded(
        file,
        () -> {
          try (HdfFile hdf = open()) {
            Dataset data = (Dataset) hdf.getChild(variable.name());
            int[] stored = data.getDimensions();
            ElementType type = elementType(data);
            boolean bigEndian =
                ((OrderedDataType) data.getDataType()).getByteOrder() == ByteOrder.BIG_ENDIAN;
            Elements elements;
            if (data instanceof ContiguousDataset contiguous) {
              long start = hdf.getUserBlockSize() + contiguous.getDataAddress();
              elements =
                  new RawElements(storage, file, start, stored, type, bigEndian).within(length);
            } else {
              int[] chunk = data instanceof ChunkedDataset cut ? cut.getChunkDimensions() : stored;
              if (Axes.volume(chunk) < 1 || Axes.volume(chunk) > length * BEST_COMPRESSION) {
                throw new IOException("Chunks of " + Axes.show(chunk));
              }
              elements = new Chunks(this, variable.name(), chunk, type, bigEndian);
            }
            return new StoredArray(variable.shape(), true, type, elements);
          }
        });
  }

  @Override
  public void scatter(MatVariable variable, Scatter entries) {
    MatFile.guarded(
        file,
        () -> {
          try (HdfFile hdf = open()) {
            Group group = (Group) hdf.getChild(variable.name());
            // A matrix of zeros has neither values nor row numbers.
            if (group.getChildren().containsKey("data")) {
              MatFile.addColumns(
                  whole(group, "jc"), whole(group, "ir"), whole(group, "data"), entries);
            }
            return entries;
          }
        });
  }

  /** A dataset in chunks. A compact one, which lies in its own header, counts as one chunk. */
  private record Chunks(Mat73File mat, String name, int[] size, ElementType type, boolean bigEndian)
      implements Elements {
    @Override
    public Access access() {
      return Access.CHUNKS;
    }

    @Override
    public int chunk(int axis) {
      return size[axis];
    }

    @Override
    public Elements.Reader open() throws IOException {
      HdfFile hdf = mat.open();
      return new Elements.Reader() {
        @Override
        public double[] read(int[] corner, int[] extent) {
          return MatFile.guarded(mat.file, () -> box((Dataset) hdf.getChild(name), corner, extent));
        }

        @Override
        public void close() {
          hdf.close();
        }
      };
    }

    private double[] box(Dataset data, int[] corner, int[] extent) {
      double[] box = new double[Math.toIntExact(Axes.volume(extent))];
      double[] chunk = new double[Math.toIntExact(Axes.volume(size))];
      Grid grid = new Grid(extent, size);
      for (int number = 0; number < grid.count(); number++) {
        int[] inBox = grid.corner(number);
        int[] inArray = IntStream.range(0, size.length).map(a -> corner[a] + inBox[a]).toArray();
        ByteBuffer bytes =
            data instanceof ChunkedDataset chunked
                ? ByteBuffer.wrap(chunked.getDecompressedChunk(inArray))
                : ((DatasetBase) data).getDataBuffer().duplicate();
        bytes.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        type.decode(bytes, chunk, 0, chunk.length);
        Axes.copy(
            grid.extent(inBox),
            new Axes.View(chunk, 0, Axes.strides(size)),
            new Axes.View(box, (int) Axes.offset(extent, inBox), Axes.strides(extent)));
      }
      return box;
    }
  }

  private HdfFile open() throws IOException {
    HadoopChannel channel = new HadoopChannel(storage.open(file), length);
    try {
      // The address only names the file in jHDF's log.
      return new HdfFile(channel, URI.create("input.mat"));
    } catch (RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static MatVariable describe(Node node) {
    var declared = node.getAttribute("MATLAB_class");
    String matlabClass = declared == null ? "object" : declared.getData().toString();
    if (node instanceof Dataset data) {
      int[] shape =
          node.getAttribute("MATLAB_empty") == null
              ? Axes.reversed(data.getDimensions())
              : new int[2];
      return new MatVariable(node.getName(), matlabClass, shape, data.isCompound(), false);
    }
    var rows = node.getAttribute("MATLAB_sparse");
    if (rows == null) {
      return new MatVariable(node.getName(), matlabClass, new int[0], false, false);
    }
    Map<String, Node> members = ((Group) node).getChildren();
    int[] shape = {
      Math.toIntExact(((Number) rows.getData()).longValue()),
      Math.toIntExact(((Dataset) requireNonNull(members.get("jc"))).getSize() - 1)
    };
    boolean complex = members.get("data") instanceof Dataset values && values.isCompound();
    return new MatVariable(node.getName(), matlabClass, shape, complex, true);
  }

  private static ElementType elementType(Dataset data) {
    char kind =
        data.getDataType() instanceof FloatingPoint
            ? 'f'
            : ((FixedPoint) data.getDataType()).isSigned() ? 'i' : 'u';
    return ElementType.of(kind, data.getDataType().getSize()).orElseThrow();
  }

  private static double[] whole(Group group, String name) {
    Dataset data = (Dataset) group.getChild(name);
    double[] values = new double[Math.toIntExact(data.getSize())];
    ByteBuffer bytes = ((DatasetBase) data).getDataBuffer();
    bytes.order(((OrderedDataType) data.getDataType()).getByteOrder());
    elementType(data).decode(bytes, values, 0, values.length);
    return values;
  }
}
