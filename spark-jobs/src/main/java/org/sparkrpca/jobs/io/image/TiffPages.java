package org.sparkrpca.jobs.io.image;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.Set;
import javax.imageio.IIOException;
import javax.imageio.stream.ImageInputStream;

/** Counts a TIFF file's pages. The decoders take a broken chain of pages for a shorter stack. */
final class TiffPages {
  private static final int BIG_TIFF = 43;

  private TiffPages() {}

  /** Follows the chain to its proper end, or throws. It leaves the stream as it was. */
  static int count(ImageInputStream in) throws IOException {
    long position = in.getStreamPosition();
    ByteOrder order = in.getByteOrder();
    in.seek(0);
    in.setByteOrder(in.readShort() == 0x4949 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    boolean big = in.readShort() == BIG_TIFF;
    if (!big && in.length() >= 1L << 32) {
      // ImageJ writes such files, and lists only their first page.
      throw new IIOException("over 4 GB, but not BigTIFF");
    }
    in.seek(big ? 8 : 4);
    Set<Long> pages = new HashSet<>();
    for (long page = offset(in, big); page != 0; page = offset(in, big)) {
      if (page < 0 || page >= in.length() || !pages.add(page)) {
        throw new IIOException("page " + (pages.size() + 1) + " is not where it should be");
      }
      in.seek(page);
      long tagBytes = big ? 20 * in.readLong() : 12L * in.readUnsignedShort();
      in.seek(in.getStreamPosition() + tagBytes);
    }
    in.setByteOrder(order);
    in.seek(position);
    return pages.size();
  }

  private static long offset(ImageInputStream in, boolean big) throws IOException {
    return big ? in.readLong() : in.readUnsignedInt();
  }
}
