package org.sparkrpca.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test has started, on loopback. Closing kills it and its descendants. */
final class Child implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("rpca.root"));
  static final Path JAR = ROOT.resolve("spark-jobs/target/spark-rpca.jar");

  private static final int PATIENCE_SECONDS = 420;

  private final Process process;
  private final Path log;

  /**
   * Starts a command in a folder of its own.
   *
   * @param spark the major version of the distribution in SPARK_HOME
   */
  Child(Path scratch, int spark, Object... command) throws IOException {
    Path home = Files.createTempDirectory(scratch, "process");
    log = home.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                sparkHome(spark).toString(),
                "SPARK_SCALA_VERSION",
                spark == 3 ? "2.12" : "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "localhost",
                "SPARK_LOCAL_DIRS",
                home.toString(),
                "RPCA_LOG",
                log.resolveSibling("log").toString(),
                // None of these JVMs lives long enough to repay the optimising compiler.
                "JAVA_TOOL_OPTIONS",
                "-XX:TieredStopAtLevel=1"));
    process = builder.start();
  }

  static Path sparkHome(int version) {
    return ROOT.resolve(".venv-spark" + version + "/spark-home");
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  /** What the launcher's log file holds. */
  String log() throws IOException {
    return Files.readString(log.resolveSibling("log"));
  }

  /** Waits until it has printed something. */
  void await(String text) throws Exception {
    await(text, () -> output().contains(text));
  }

  void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!condition.call()) {
      if (process.waitFor(20, TimeUnit.MILLISECONDS) || System.nanoTime() > deadline) {
        assertThat(condition.call()).as("%s, after:%n%s", what, output()).isTrue();
      }
    }
  }

  /** Waits for its end, and returns what it printed. */
  String expect(int code) throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).as(output()).isTrue();
    assertThat(process.exitValue()).as("the exit code after:%n%s", output()).isEqualTo(code);
    return output();
  }

  /** The local addresses of the TCP sockets on which it listens, as Linux prints them. */
  List<String> listening() throws IOException {
    Path own = Path.of("/proc", Long.toString(process.pid()));
    Set<String> open = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(own.resolve("fd"))) {
      for (Path descriptor : descriptors.toList()) {
        open.add(descriptor.toFile().exists() ? Files.readSymbolicLink(descriptor).toString() : "");
      }
    }
    List<String> addresses = new ArrayList<>();
    for (Path table : List.of(own.resolve("net/tcp"), own.resolve("net/tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] fields = line.strip().split("\\s+", -1);
        if (fields[3].equals("0A") && open.contains("socket:[" + fields[9] + "]")) {
          addresses.add(fields[1]);
        }
      }
    }
    return addresses;
  }

  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
