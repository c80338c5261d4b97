package org.sparkrpca.jobs.io;

import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** There was no room for a file. The message says where, and what to do. */
public final class FullDiskException extends IOException {
  /** Java has no type for it: these are the words of POSIX systems, and of HDFS. */
  private static final Pattern SIGNS =
      Pattern.compile(
          "No space left on device|Disk quota exceeded|quota .*is exceeded|could only be written to 0");

  FullDiskException(Path file, IOException cause) {
    super(
        "the disk is full, or its quota used up, at %s. Free some space, or write elsewhere."
            .formatted(Storage.display(file)),
        cause);
  }

  /** Whether a failure, or one of its causes, comes from a lack of space. */
  public static boolean explains(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (SIGNS.matcher(String.valueOf(cause.getMessage())).find()) {
        return true;
      }
    }
    return false;
  }

  /** The failure of writing a file, as one of this type if a lack of space caused it. */
  public static IOException ifSo(Path file, IOException failure) {
    return explains(failure) && !(failure instanceof FullDiskException)
        ? new FullDiskException(file, failure)
        : failure;
  }
}
