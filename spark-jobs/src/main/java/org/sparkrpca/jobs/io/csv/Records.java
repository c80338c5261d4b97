package org.sparkrpca.jobs.io.csv;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.jobs.io.text.Lines;
import org.sparkrpca.jobs.io.text.TextFault;
import org.sparkrpca.jobs.io.text.TextPiece;

/** The records of a piece of text, parsed by univocity, with the lines on which they begin. */
final class Records implements Closeable {
  static final int MOST_COLUMNS = 1 << 20;
  static final int LONGEST_CELL = 1 << 20;

  /** A last line that no text has. If a cell swallows it, a quotation mark was never closed. */
  private static final String END = String.valueOf((char) 0xfffe);

  private final Lines text;
  private final char delimiter;
  private final CsvParser parser;
  private boolean begun;
  private long line;
  private long lines;

  /** A space as the delimiter stands for any run of spaces. */
  Records(Storage storage, TextPiece piece, char delimiter) throws IOException {
    // The parser allocates for its limits at once, and a small file cannot reach them.
    long most = piece.file().gzip() ? Integer.MAX_VALUE : piece.file().length() + 8;
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setEmptyValue("");
    settings.setMaxColumns((int) Math.min(most, MOST_COLUMNS));
    settings.setMaxCharsPerColumn((int) Math.min(most, LONGEST_CELL));
    settings.setInputBufferSize(1 << 13);
    settings.setReadInputOnSeparateThread(false);
    settings.setErrorContentLength(0);
    this.parser = new CsvParser(settings);
    this.delimiter = delimiter;
    this.text = piece.open(storage, END + "\n");
  }

  /** The cells of the next record, of which there is at least one; or null at the end. */
  String @Nullable [] next() {
    line = lines + 1;
    String[] cells = parse();
    if (cells == null || (cells.length == 1 && END.equals(cells[0]))) {
      return null;
    }
    int count = 0;
    for (String cell : cells) {
      if (cell != null || delimiter != ' ') {
        cells[count++] = cell == null ? "" : counted(cell);
      }
    }
    lines++;
    return count == 0
        ? new String[] {""}
        : count < cells.length ? Arrays.copyOf(cells, count) : cells;
  }

  /** Where the last record began, counted from 1 in the piece. */
  long line() {
    return line;
  }

  /** How many lines the records so far have taken. */
  long lines() {
    return lines;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private String counted(String cell) {
    for (int at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) {
      if (cell.startsWith(END, at + 1)) {
        throw new TextFault(
            TextFault.Kind.OPEN_QUOTE,
            line,
            "a quotation mark is never closed. Close or remove it.");
      }
      lines++;
    }
    return cell;
  }

  private String @Nullable [] parse() {
    try {
      if (!begun) {
        begun = true;
        parser.beginParsing(text);
      }
      return parser.parseNext();
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof TextFault fault) {
          throw fault;
        } else if (cause instanceof IOException failure) {
          throw new UncheckedIOException(failure);
        }
      }
      throw new TextFault(
          line,
          "it is past the limit of %d columns, or of %d characters in a cell. Look for a quotation mark that is never closed, or save the transpose."
              .formatted(MOST_COLUMNS, LONGEST_CELL));
    }
  }
}
