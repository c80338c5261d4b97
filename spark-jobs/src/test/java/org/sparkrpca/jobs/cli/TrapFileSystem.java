package org.sparkrpca.jobs.cli;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * The local disk under the scheme trap. It stands still for ever before the first renaming or
 * deletion that matches the setting {@code trap.at}, so that a test can kill at an exact moment.
 */
public final class TrapFileSystem extends RawLocalFileSystem {
  static final String SPRUNG = "The trap has sprung";

  @Override
  public URI getUri() {
    return URI.create("trap:///");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    haltAt("rename:" + to);
    return super.rename(from, to);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    haltAt("delete:" + path);
    return super.delete(path, recursive);
  }

  private void haltAt(String action) {
    if (action.matches(getConf().get("trap.at"))) {
      System.err.println(SPRUNG);
      while (true) {
        LockSupport.park();
      }
    }
  }
}
