package org.sparkrpca.jobs.io.array;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;

/**
 * How a task gets at the entries of a dense array. Axes are in the order of the file, the fastest
 * last, so those of a column-major array are reversed.
 */
interface Elements extends Serializable {
  /** What a file allows. */
  enum Access {
    /** Any run of consecutive entries, to any task. */
    RUNS,
    /** Boxes of whole chunks, to any task. */
    CHUNKS,
    /** Runs of consecutive entries, to a single task, from the first to the last. */
    ONCE
  }

  /** An open file. */
  interface Reader extends Closeable {
    double[] read(int[] corner, int[] extent) throws IOException;
  }

  Access access();

  /** The length of a chunk along an axis. */
  default int chunk(int axis) {
    return 1;
  }

  Reader open() throws IOException;
}
