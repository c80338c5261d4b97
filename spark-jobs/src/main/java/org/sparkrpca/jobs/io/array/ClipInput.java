package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.FrameShape;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Part;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Results;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Precision;

/** An array of frames. L and S are written as arrays with the same axes. */
record ClipInput(
    ArraySource origin, StoredArray array, Unfolding unfolding, FrameShape shape, Matrix matrix)
    implements Input {

  static Input of(ArraySource origin, StoredArray array, int frameAxis, ReadOptions options) {
    int[] lengths = array.shape();
    int[] axes = Axes.allBut(frameAxis, lengths.length);
    if (axes.length == 3 && !isChannel(lengths[axes[2]]) && isChannel(lengths[axes[0]])) {
      axes = new int[] {axes[1], axes[2], axes[0]};
    }
    Unfolding unfolding = new Unfolding(lengths, frameAxis, axes);
    Matrix frames = origin.read(array, unfolding);
    int height = lengths[axes[0]];
    int channels = axes.length == 3 && lengths[axes[2]] == 3 ? 3 : 1;
    FrameShape shape = new FrameShape(height, frames.columns() / height / channels, channels);
    return new ClipInput(origin, array, unfolding, shape, frames.transpose());
  }

  private static boolean isChannel(int length) {
    return length == 1 || length == 3;
  }

  @Override
  public Kind kind() {
    return Kind.FRAMES;
  }

  @Override
  public String description() {
    return "%s, %s of %s".formatted(origin.what(), Axes.show(array.shape()), array.type());
  }

  @Override
  public Optional<FrameShape> frameShape() {
    return Optional.of(shape);
  }

  @Override
  public void write(Results results, Set<Part> parts, Destination destination) throws IOException {
    boolean single = array.type().precision != Precision.DOUBLE;
    if (parts.contains(Part.LOW_RANK)) {
      origin
          .writer()
          .write(destination, "low-rank", results.lowRank().transpose(), unfolding, single);
    }
    if (parts.contains(Part.SPARSE)) {
      origin.writer().write(destination, "sparse", results.sparse().transpose(), unfolding, single);
    }
  }
}
