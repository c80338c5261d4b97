package org.sparkrpca.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.sparkrpca.testing.LocalSpark;

/** How a run of the command line ended. */
record Rpca(int code, String out, String err) {
  /** Runs it in this JVM. */
  static Rpca run(Object... arguments) {
    LocalSpark.context();
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Rpca(code, out.toString(), err.toString());
  }

  /** A command's words: strings are split at spaces, arrays are spread, and paths stay whole. */
  static Object[] words(Object... parts) {
    return Arrays.stream(parts)
        .<Object>flatMap(
            part ->
                part instanceof String text
                    ? Arrays.stream(text.split(" ")).filter(word -> !word.isEmpty())
                    : part instanceof Object[] array ? Arrays.stream(array) : Stream.of(part))
        .toArray();
  }

  static JsonNode summary(Path folder) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  Rpca expect(int expected) {
    assertThat(code).as("the exit code after:%n%s", err).isEqualTo(expected);
    return this;
  }

  /** Fails unless the run was refused with one message that has these words, and no stack trace. */
  void expectRefusal(String... words) {
    expect(2);
    assertThat(err.lines().filter(line -> line.startsWith("rpca: ")))
        .singleElement()
        .asString()
        .contains(words);
    assertThat(err).doesNotContain("\tat ", "Exception");
    assertThat(out).isEmpty();
  }
}
