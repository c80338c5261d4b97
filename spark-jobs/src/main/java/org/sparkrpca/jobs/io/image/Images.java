package org.sparkrpca.jobs.io.image;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.jobs.io.frames.Frame;

/** Finds and decodes image files. */
public final class Images {
  private Images() {}

  /** The files of a source that are named like images, in natural order. */
  public static List<FileStatus> among(Source source) {
    return source.filesEndingWith(
        ".png", ".jpg", ".jpeg", ".bmp", ".pgm", ".ppm", ".pbm", ".pnm", ".tif", ".tiff");
  }

  /** An image, or the first page of a stack, with the channels and the depth that it has. */
  public static Frame read(Storage storage, Path file) throws IOException {
    long length = storage.fileSystem(file).getFileStatus(file).getLen();
    try (ImageFile image = new ImageFile(storage, file, length)) {
      return image.read(0);
    }
  }
}
