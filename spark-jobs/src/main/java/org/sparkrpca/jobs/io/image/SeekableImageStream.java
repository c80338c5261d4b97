package org.sparkrpca.jobs.io.image;

import java.io.IOException;
import javax.imageio.stream.ImageInputStreamImpl;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A Hadoop file for ImageIO, whose own adapters would copy a whole stack to reach its last page.
 */
final class SeekableImageStream extends ImageInputStreamImpl {
  private final FSDataInputStream in;
  private final long length;
  private final byte[] single = new byte[1];
  private @Nullable IOException failure;

  SeekableImageStream(FSDataInputStream in, long length) {
    this.in = in;
    this.length = length;
  }

  @Override
  public int read() throws IOException {
    return read(single, 0, 1) < 1 ? -1 : single[0] & 0xff;
  }

  @Override
  public int read(byte[] target, int offset, int count) throws IOException {
    bitOffset = 0;
    if (count > 0 && streamPos >= length) {
      return -1;
    }
    int read;
    try {
      if (count > 0 && in.getPos() != streamPos) {
        in.seek(streamPos);
      }
      // Some of ImageIO's readers take a short read for the end of the file.
      read = in.readNBytes(target, offset, count);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
    streamPos += read;
    return read == 0 && count > 0 ? -1 : read;
  }

  /** Throws what the file system threw, which is no fault of the image. */
  void rethrow() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void close() throws IOException {
    super.close();
    in.close();
  }
}
