package org.sparkrpca.jobs.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;

/** Hadoop's file systems as the driver configured them, in a form that tasks can carry. */
public final class Storage implements Serializable {
  private interface Settings extends Supplier<Configuration>, Serializable {}

  private final Settings settings;

  private Storage(Settings settings) {
    this.settings = settings;
  }

  /** The context's configuration, which is broadcast: a copy in each task would cost 100 kB. */
  public static Storage of(JavaSparkContext context) {
    Broadcast<SerializableConfiguration> shared =
        context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
    return new Storage(() -> shared.value().value());
  }

  /** A configuration for use without Spark. */
  public static Storage of(Configuration configuration) {
    SerializableConfiguration held = new SerializableConfiguration(configuration);
    return new Storage(held::value);
  }

  /** A path as the user would type it. */
  public static String display(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  /** Shared between threads: copy it before changing it. */
  public Configuration configuration() {
    return settings.get();
  }

  /** A path's file system. The local one neither writes nor checks .crc files. */
  public FileSystem fileSystem(Path path) throws IOException {
    FileSystem system = path.getFileSystem(configuration());
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  public FSDataInputStream open(Path file) throws IOException {
    return fileSystem(file).open(file);
  }
}
