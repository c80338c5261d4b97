package org.sparkrpca.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Third-party data, which is not part of the project. */
public final class RealData {
  private RealData() {}

  /** A file or folder under RPCA_DATA. The calling test is skipped if that folder is absent. */
  public static Path path(String relative) {
    Path folder =
        Path.of(System.getProperty("rpca.root", "."))
            .resolve(System.getenv().getOrDefault("RPCA_DATA", "../shared/data"))
            .normalize();
    assumeTrue(Files.isDirectory(folder), "No real data at " + folder + "; set RPCA_DATA");
    return folder.resolve(relative);
  }
}
