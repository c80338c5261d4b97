package org.sparkrpca.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The Python of the slow tests. */
public final class Python {
  private Python() {}

  /** Runs a script among the test resources, and returns its output. It must succeed. */
  public static String run(String script, String... arguments) throws Exception {
    String python = System.getenv("RPCA_PYTHON");
    assumeTrue(python != null, "Set RPCA_PYTHON to a Python with .ci/requirements.txt");
    List<String> command =
        new ArrayList<>(
            List.of(python, Path.of(Python.class.getResource(script).toURI()).toString()));
    command.addAll(List.of(arguments));
    Path errors = Files.createTempFile("python", ".err");
    try {
      Process process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as("%s%s", output, Files.readString(errors)).isZero();
      return output;
    } finally {
      Files.delete(errors);
    }
  }
}
