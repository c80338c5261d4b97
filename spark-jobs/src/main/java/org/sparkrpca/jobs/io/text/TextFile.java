package org.sparkrpca.jobs.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Storage;

/**
 * A text file, perhaps gzipped, and how to decode it.
 *
 * @param mark the length of its byte-order mark
 */
public record TextFile(
    Path path, long length, boolean gzip, String charset, Evidence evidence, int mark)
    implements Serializable {

  /** Why this charset. */
  public enum Evidence {
    /** The file or the user says so. */
    STATED,
    /** Nothing says otherwise: UTF-8. */
    ASSUMED,
    /** It is not UTF-8, so it is taken for the Windows code page of western languages. */
    GUESSED
  }

  private record Mark(String bytes, String charset) {}

  private static final List<Mark> MARKS =
      List.of(
          new Mark("\357\273\277", "UTF-8"),
          new Mark("\377\376\0\0", "UTF-32LE"),
          new Mark("\0\0\376\377", "UTF-32BE"),
          new Mark("\377\376", "UTF-16LE"),
          new Mark("\376\377", "UTF-16BE"));

  /** Looks at a file's first bytes. A byte-order mark overrules the charset that is given. */
  public static TextFile of(Storage storage, FileStatus status, @Nullable Charset given)
      throws IOException {
    Path path = status.getPath();
    String start;
    boolean gzip;
    try (FSDataInputStream in = storage.open(path)) {
      start = new String(in.readNBytes(4), ISO_8859_1);
      gzip = start.startsWith("\37\213");
      if (gzip) {
        in.seek(0);
        try (InputStream inflated = new GZIPInputStream(in)) {
          start = new String(inflated.readNBytes(4), ISO_8859_1);
        }
      }
    } catch (EOFException | ZipException e) {
      throw new BadInputException(path, Lines.DAMAGED_GZIP, e);
    }
    if (start.equals("PK\3\4") || start.equals("\320\317\21\340")) {
      throw new BadInputException(
          path, "it is a workbook or an archive, not text. Unpack it, or export it as CSV.");
    }
    long length = status.getLen();
    for (Mark mark : MARKS) {
      if (start.startsWith(mark.bytes())) {
        return new TextFile(
            path, length, gzip, mark.charset(), Evidence.STATED, mark.bytes().length());
      }
    }
    if (given != null) {
      return new TextFile(path, length, gzip, given.name(), Evidence.STATED, 0);
    }
    if (start.matches("[^\0]\0[^\0]\0|\0[^\0]\0[^\0]")) {
      String charset = start.charAt(0) == 0 ? "UTF-16BE" : "UTF-16LE";
      return new TextFile(path, length, gzip, charset, Evidence.STATED, 0);
    }
    return new TextFile(path, length, gzip, "UTF-8", Evidence.ASSUMED, 0);
  }

  /** The same file, if UTF-8 was only assumed, as windows-1252. */
  public TextFile asWestern() {
    return evidence == Evidence.ASSUMED
        ? new TextFile(path, length, gzip, "windows-1252", Evidence.GUESSED, 0)
        : this;
  }

  public TextPiece whole() {
    return new TextPiece(this, 0, Long.MAX_VALUE);
  }

  /** Pieces of about so many bytes, or the whole if its line ends cannot be found by seeking. */
  public List<TextPiece> pieces(long bytes) {
    boolean oneByteLineEnd =
        new String(new byte[] {'\n'}, Charset.forName(charset)).equals("\n")
            && !charset.contains("2022");
    if (gzip || !oneByteLineEnd || length <= bytes) {
      return List.of(whole());
    }
    return LongStream.iterate(0, start -> start < length, start -> start + bytes)
        .mapToObj(start -> new TextPiece(this, start, start + bytes))
        .toList();
  }
}
