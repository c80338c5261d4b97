package org.sparkrpca.jobs.io.text;

import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.BadInputException;

/**
 * A fault at a line of a {@link TextPiece}. The piece does not know how many lines come before it,
 * so tasks return their faults, and the driver reports the first.
 */
public final class TextFault extends RuntimeException {
  /** What else could be tried. */
  public enum Kind {
    FINAL,
    /** The bytes are not UTF-8, which was only assumed. */
    NOT_UTF8,
    /** The piece ends between quotation marks, so it may have been cut inside a cell. */
    OPEN_QUOTE
  }

  private final Kind kind;
  private final long line;
  private final String problem;

  /** The line counts from 1 in its piece, and the problem ends with its remedy. */
  public TextFault(Kind kind, long line, String problem) {
    super("line " + line + ": " + problem);
    this.kind = kind;
    this.line = line;
    this.problem = problem;
  }

  public TextFault(long line, String problem) {
    this(Kind.FINAL, line, problem);
  }

  public Kind kind() {
    return kind;
  }

  public BadInputException refusal(Path file, long linesBefore) {
    return new BadInputException(file, "line " + (linesBefore + line) + ": " + problem);
  }
}
