package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Scatter;

/** One version of MATLAB's format. */
interface MatFile extends Serializable {
  /** A call into a parser. */
  @FunctionalInterface
  interface Parsing<T> {
    T run() throws IOException;
  }

  List<MatVariable> variables();

  StoredArray dense(MatVariable variable);

  /** Adds the entries of a sparse variable. It runs on an executor. */
  void scatter(MatVariable variable, Scatter entries);

  /**
   * Turns whatever a parser makes of a damaged file into a refusal. The parsers trust the lengths
   * that they read, so that includes running out of memory.
   */
  static <T> T guarded(Path file, Parsing<T> parsing) {
    try {
      return parsing.run();
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw BadInputException.behind(e)
          .orElseGet(
              () ->
                  new BadInputException(
                      file, "the .mat file is damaged or cut short. Copy or save it again.", e));
    }
  }
}
