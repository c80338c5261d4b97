package org.sparkrpca.jobs.io.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.sparkrpca.jobs.io.Storage;

/** The lines of a file that begin at byte {@code start} or later, and before byte {@code end}. */
public record TextPiece(TextFile file, long start, long end) implements Serializable {
  private static final int BUFFER = 1 << 16;

  public boolean isFirst() {
    return start == 0;
  }

  public boolean isLast() {
    return end >= file.length();
  }

  /** The piece's lines, each ended by a line feed, and after them the trailer. */
  public Lines open(Storage storage, String trailer) throws IOException {
    FSDataInputStream raw = storage.open(file.path());
    try {
      long position = Math.max(0, start - 1);
      raw.seek(position);
      InputStream in =
          file.gzip() ? new GZIPInputStream(raw, BUFFER) : new BufferedInputStream(raw, BUFFER);
      if (isFirst()) {
        in.skipNBytes(file.mark());
        position += file.mark();
      } else {
        // The line that is under way belongs to the piece before.
        int next;
        do {
          next = in.read();
          position++;
        } while (next >= 0 && next != '\n' && position < end);
      }
      return new Lines(new ToLineEnd(in, end - position), file, trailer);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** So many bytes, and then the rest of the line. */
  private static final class ToLineEnd extends InputStream {
    private final InputStream in;
    private long left;
    private boolean atLineStart = true;

    ToLineEnd(InputStream in, long bytes) {
      this.in = in;
      this.left = bytes;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (left <= 0 && atLineStart) {
        return -1;
      }
      int count = in.read(bytes, offset, (int) Math.min(length, Math.max(1, left)));
      if (count > 0) {
        left -= count;
        atLineStart = bytes[offset + count - 1] == '\n';
      }
      return count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
