package org.sparkrpca.solvers.nonconvex;

import java.io.Serializable;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.RowKernel;
import org.sparkrpca.linalg.matrix.Tile;
import org.sparkrpca.solvers.loop.Range;

/** How a frame's entries are ordered: channel c at (x, y) is (y·width + x)·channels + c. */
record Frames(int height, int width, int channels) implements Serializable {
  Frames {
    Range.require(height >= 1, "A frame's height", "at least 1", height);
    Range.require(width >= 1, "A frame's width", "at least 1", width);
    Range.require(channels >= 1, "A frame's number of channels", "at least 1", channels);
  }

  /** How many planes a tile has: one for each frame and channel. */
  int planes(Tile tile) {
    return tile.rows() * channels;
  }

  /** Where row y of a plane starts in its tile. Its entries are {@code channels} apart. */
  int start(int plane, int y) {
    return (plane / channels * height + y) * width * channels + plane % channels;
  }

  /** Applies a kernel to a matrix that has a frame in each row. */
  Matrix mapRows(Matrix byFrame, RowKernel kernel) {
    if (byFrame.columns() != (long) height * width * channels) {
      throw new IllegalArgumentException(
          "Frames of height %d, width %d and %d channel(s) do not fit a matrix of %d rows"
              .formatted(height, width, channels, byFrame.columns()));
    }
    return Matrix.rowwise(byFrame.columns(), kernel, byFrame);
  }
}
