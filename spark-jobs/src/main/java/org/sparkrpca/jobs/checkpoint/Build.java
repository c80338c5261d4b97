package org.sparkrpca.jobs.checkpoint;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.zip.ZipFile;
import org.sparkrpca.solvers.Solver;

/** Tells apart builds of one version, whose solvers need not make the same passes. */
final class Build {
  private Build() {}

  /** The version, and a checksum of the numerical classes if those lie in a jar. */
  static String of(String version) throws IOException {
    URL place = Solver.class.getProtectionDomain().getCodeSource().getLocation();
    try {
      boolean inJar = place.getProtocol().equals("file") && place.getPath().endsWith(".jar");
      return inJar ? of(version, new File(place.toURI())) : version;
    } catch (URISyntaxException e) {
      throw new IOException("Cannot open " + place, e);
    }
  }

  static String of(String version, File jar) throws IOException {
    try (ZipFile classes = new ZipFile(jar)) {
      long sum =
          classes.stream()
              .filter(entry -> entry.getName().matches("org/sparkrpca/(linalg|solvers)/.*\\.class"))
              .mapToLong(entry -> entry.getCrc())
              .sum();
      return "%s (build %08x)".formatted(version, (int) sum);
    }
  }
}
