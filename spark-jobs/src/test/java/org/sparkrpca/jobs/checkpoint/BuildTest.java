package org.sparkrpca.jobs.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildTest {
  @TempDir Path folder;

  @Test
  void onlyTheNumericalClassesMakeAnotherBuild() throws IOException {
    assertThat(build(1, 1)).startsWith("1.0 (build ").isEqualTo(build(1, 2));
    assertThat(build(1, 1)).isNotEqualTo(build(2, 1));
  }

  private String build(int solver, int report) throws IOException {
    Path jar = Files.createTempFile(folder, "rpca", ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("org/sparkrpca/solvers/convex/Admip.class"));
      out.write(solver);
      out.putNextEntry(new ZipEntry("org/sparkrpca/jobs/report/Report.class"));
      out.write(report);
    }
    return Build.of("1.0", jar.toFile());
  }
}
