package org.sparkrpca.jobs.io.text;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Decoded text in which every line ends with one line feed. It throws a {@link TextFault} at bytes
 * that are not of the file's encoding, and at a line past the limit.
 */
public final class Lines extends Reader {
  /** In characters. */
  public static final int LONGEST = 1 << 25;

  static final String DAMAGED_GZIP =
      "the gzip stream is damaged or cut short. Copy the file again.";

  /** Unicode sets this code aside for a program's own use, so no text holds it. */
  private static final char UNDECODABLE = 0xffff;

  private static final String NAME_IT =
      " Name the encoding with --encoding, such as windows-1251 or GBK, or save the file as UTF-8.";

  private final Reader in;
  private final TextFile file;
  private final String trailer;
  private @Nullable Reader tail;
  private long line = 1;
  private int length;
  private char previous = '\n';
  private int foreignRun;

  Lines(InputStream bytes, TextFile file, String trailer) {
    CharsetDecoder decoder =
        Charset.forName(file.charset())
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(UNDECODABLE));
    this.in = new InputStreamReader(bytes, decoder);
    this.file = file;
    this.trailer = trailer;
  }

  @Override
  public int read(char[] chars, int offset, int count) throws IOException {
    while (tail == null) {
      int read = decode(chars, offset, count);
      if (read < 0) {
        tail = new StringReader(length > 0 ? "\n" + trailer : trailer);
      } else {
        int kept = tidy(chars, offset, read);
        if (kept > 0 || count == 0) {
          return kept;
        }
      }
    }
    return tail.read(chars, offset, count);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int decode(char[] chars, int offset, int count) throws IOException {
    try {
      return in.read(chars, offset, count);
    } catch (EOFException | ZipException e) {
      throw new TextFault(line, DAMAGED_GZIP);
    }
  }

  private int tidy(char[] chars, int offset, int count) {
    int kept = offset;
    for (int i = offset; i < offset + count; i++) {
      char c = chars[i];
      if (c > 127) {
        checkForeign(c);
      }
      if (c != '\n' && c != '\r') {
        chars[kept++] = c;
        if (++length > LONGEST) {
          throw new TextFault(
              line,
              "it is longer than the limit of %d characters. Save the transpose, or a binary format."
                  .formatted(LONGEST));
        }
      } else if (c == '\r' || previous != '\r') {
        chars[kept++] = '\n';
        line++;
        length = 0;
      }
      previous = c;
    }
    return kept - offset;
  }

  /**
   * Western languages have an accent here and there. Other scripts, and UTF-8, come out of their
   * code page as runs of accents, or as pairs that begin with Â or Ã.
   */
  private void checkForeign(char c) {
    if (c == UNDECODABLE) {
      throw switch (file.evidence()) {
        case STATED -> new TextFault(line, "the text is not " + file.charset() + "." + NAME_IT);
        case ASSUMED ->
            new TextFault(TextFault.Kind.NOT_UTF8, line, "the text is not UTF-8." + NAME_IT);
        case GUESSED -> notWestern();
      };
    }
    foreignRun = previous > 127 ? foreignRun + 1 : 1;
    if (file.evidence() == TextFile.Evidence.GUESSED
        && (foreignRun > 2 || previous == 'Â' || previous == 'Ã')) {
      throw notWestern();
    }
  }

  private TextFault notWestern() {
    return new TextFault(
        line,
        "the file is not all UTF-8, and this line does not look like windows-1252." + NAME_IT);
  }
}
