package org.sparkrpca.jobs.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * Where the driver and executors write results. It is a hidden folder, whose content moves to the
 * user's output folder when the job has succeeded. Names that begin with a dot, at any depth, are
 * left behind: use them for pieces that are joined later.
 */
public record Destination(Storage storage, Path folder) implements Serializable {
  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The place of a file or folder with a relative name, such as "mask/000001.png". */
  public Path path(String name) {
    // This constructor does not take a colon in the name for the end of a scheme.
    return new Path(folder, new Path(null, null, name));
  }

  /** Writes a file whole or not at all, so that a task may be retried or run twice at once. */
  public void write(String name, Content content) throws IOException {
    Path target = path(name);
    Path attempt = new Path(target.getParent(), "." + UUID.randomUUID());
    FileSystem system = storage.fileSystem(target);
    try (OutputStream out = new BufferedOutputStream(create(system, attempt), 1 << 16)) {
      content.writeTo(out);
    }
    // Where renaming does not replace a file, another attempt has written the same bytes.
    if (!system.rename(attempt, target) && !system.exists(target)) {
      throw new IOException("Cannot write " + Storage.display(target));
    }
  }

  private static OutputStream create(FileSystem system, Path file) throws IOException {
    if (system instanceof RawLocalFileSystem local) {
      // Without its native library, Hadoop starts a chmod process for each local file.
      java.nio.file.Path onDisk = local.pathToFile(file).toPath();
      Files.createDirectories(onDisk.getParent());
      return Files.newOutputStream(onDisk);
    }
    return system.create(file);
  }
}
