package org.sparkrpca.jobs.io.array;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;

/**
 * The elements of one variable of a level 5 file, in order. An element is a tag, which gives a type
 * and a length, and then its data, padded to 8 bytes. Up to 4 bytes may share 8 with a short tag.
 * See "MAT-File Format", by The MathWorks.
 */
final class Mat5Stream implements Closeable {
  static final int MI_INT8 = 1;
  static final int MI_INT32 = 5;
  static final int MI_UINT32 = 6;
  static final int MI_SINGLE = 7;
  static final int MI_DOUBLE = 9;
  static final int MI_MATRIX = 14;
  private static final int MI_COMPRESSED = 15;

  private static final int TAG = 8;
  private static final int BUFFER = 1 << 16;

  private final ByteOrder order;
  private final long end;
  private final boolean compressed;
  private final InputStream in;

  /** The offset in the file, or in the inflated data, and the furthest that it may go. */
  private long position;

  private long limit;
  private int type;
  private long bytes;
  private long elementEnd;

  /** Takes a stream at byte {@code start} of a file, where a variable begins. */
  Mat5Stream(InputStream file, long start, long fileLength, ByteOrder order) throws IOException {
    this.order = order;
    ByteBuffer tag = ByteBuffer.wrap(file.readNBytes(TAG)).order(order);
    int outer = tag.getInt();
    long length = Integer.toUnsignedLong(tag.getInt());
    end = start + TAG + length;
    compressed = outer == MI_COMPRESSED;
    require(end <= fileLength && (compressed || outer == MI_MATRIX));
    InputStream buffered = new BufferedInputStream(file, BUFFER);
    in = compressed ? new InflaterInputStream(buffered) : buffered;
    position = compressed ? 0 : start + TAG;
    limit = compressed ? length * MatFile.BEST_COMPRESSION : end;
    elementEnd = position;
    if (compressed) {
      next();
      require(type == MI_MATRIX);
      limit = elementEnd;
      elementEnd = position;
    }
  }

  static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("An element contradicts the format");
    }
  }

  /** Where the next variable begins. */
  long end() {
    return end;
  }

  boolean isCompressed() {
    return compressed;
  }

  long position() {
    return position;
  }

  /** Moves to the data of the next element, and returns its length in bytes. */
  long next() throws IOException {
    in.skipNBytes(elementEnd - position);
    position = elementEnd;
    long start = position;
    int word = (int) read(ElementType.INT32, 1)[0];
    boolean packed = word >>> 16 != 0;
    type = word & 0xffff;
    bytes = packed ? word >>> 16 : (long) read(ElementType.UINT32, 1)[0];
    require(position + bytes <= limit && (!packed || bytes <= 4));
    elementEnd = packed ? start + TAG : position + bytes + Math.floorMod(-bytes, TAG);
    return bytes;
  }

  /** How the element's numbers are stored: MATLAB takes the smallest type that holds them. */
  ElementType type() throws IOException {
    return switch (type) {
      case MI_INT8 -> ElementType.INT8;
      case 2, 16 -> ElementType.UINT8;
      case 3 -> ElementType.INT16;
      case 4 -> ElementType.UINT16;
      case MI_INT32 -> ElementType.INT32;
      case MI_UINT32 -> ElementType.UINT32;
      case MI_SINGLE -> ElementType.FLOAT32;
      case MI_DOUBLE -> ElementType.FLOAT64;
      case 12 -> ElementType.INT64;
      case 13 -> ElementType.UINT64;
      default -> throw new IOException("An element of type " + type + " holds no numbers");
    };
  }

  /** The numbers of the next element, of which there must be no more than so many. */
  double[] numbers(long most) throws IOException {
    long count = next() / type().bytes;
    require(count <= most);
    return read(type(), Math.toIntExact(count));
  }

  /** Further numbers of the element under way. */
  double[] read(ElementType stored, int count) throws IOException {
    position += (long) count * stored.bytes;
    return stored.read(in, order, count);
  }

  /** Reads compressed data to its end, where its checksum is tested. */
  void verify() throws IOException {
    if (compressed) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
