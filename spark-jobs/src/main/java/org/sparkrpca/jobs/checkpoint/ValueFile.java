package org.sparkrpca.jobs.checkpoint;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.Storage;

/**
 * A file of values: the letters RPCA, the format's version in four bytes, the values as the {@link
 * Codec} writes them, and the CRC-32C of all that.
 */
final class ValueFile {
  private static final int MAGIC = 0x52504341;
  private static final int BUFFER = 1 << 16;

  private ValueFile() {}

  /** Whether a file is there, and as it was written. */
  static boolean isIntact(Storage storage, Path file) throws IOException {
    try (DataInputStream in = new DataInputStream(storage.open(file))) {
      Checksum checksum = new CRC32C();
      byte[] buffer = new byte[BUFFER];
      long left = storage.fileSystem(file).getFileStatus(file).getLen() - Integer.BYTES;
      for (int count; left > 0; left -= count) {
        count = (int) Math.min(left, BUFFER);
        in.readFully(buffer, 0, count);
        checksum.update(buffer, 0, count);
      }
      return in.readInt() == (int) checksum.getValue();
    } catch (FileNotFoundException | EOFException e) {
      return false;
    }
  }

  /** Writes to a stream that stays its owner's to close. */
  static final class Writer {
    private final Checksum checksum = new CRC32C();
    private final DataOutputStream out;

    Writer(OutputStream target) throws IOException {
      out = new DataOutputStream(new CheckedOutputStream(target, checksum));
      out.writeInt(MAGIC);
      out.writeInt(Manifest.FORMAT_VERSION);
    }

    Writer add(Object value) throws IOException {
      Codec.write(value, out);
      return this;
    }

    void finish() throws IOException {
      out.writeInt((int) checksum.getValue());
    }
  }

  /** Reads as many values as the caller knows there are. */
  static final class Reader implements Closeable {
    private final Checksum checksum = new CRC32C();
    private final Path file;
    private final DataInputStream in;
    private boolean begun;

    Reader(Storage storage, Path file) throws IOException {
      this.file = file;
      InputStream buffered = new BufferedInputStream(storage.open(file), BUFFER);
      in = new DataInputStream(new CheckedInputStream(buffered, checksum));
    }

    Object next() throws IOException {
      require(begun || (in.readInt() == MAGIC && in.readInt() == Manifest.FORMAT_VERSION));
      begun = true;
      return Objects.requireNonNull(Codec.read(in));
    }

    /** Checks what has been read, after the last value. */
    void finish() throws IOException {
      require((int) checksum.getValue() == in.readInt());
    }

    @Override
    public void close() throws IOException {
      in.close();
    }

    private void require(boolean intact) throws IOException {
      if (!intact) {
        throw new IOException(Storage.display(file) + " is damaged");
      }
    }
  }
}
