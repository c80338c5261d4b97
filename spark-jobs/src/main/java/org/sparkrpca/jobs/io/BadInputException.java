package org.sparkrpca.jobs.io;

import java.util.Optional;
import org.apache.hadoop.fs.Path;

/**
 * A fault in the user's arguments or files. The command line prints the message alone and exits
 * with code 2, also when an executor threw it. So the message names the file, the place, the cause
 * and the remedy.
 */
public final class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }

  /** The message is "file: problem". */
  public BadInputException(Path file, String problem) {
    super(Storage.display(file) + ": " + problem);
  }

  /** The message is "file: problem"; the cause goes to the log. */
  public BadInputException(Path file, String problem, Throwable cause) {
    super(Storage.display(file) + ": " + problem, cause);
  }

  /** The first of this type among a failure and its causes: Spark wraps what a task throws. */
  public static Optional<BadInputException> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException bad) {
        return Optional.of(bad);
      }
    }
    return Optional.empty();
  }
}
