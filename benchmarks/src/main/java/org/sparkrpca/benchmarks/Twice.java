package org.sparkrpca.benchmarks;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.sparkrpca.jobs.cli.Main;

/** Runs an {@code rpca} command twice in one Spark application. */
public final class Twice {
  private Twice() {}

  public static void main(String[] arguments) {
    PrintWriter log = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    int first = Main.run(log, log, arguments);
    System.exit(first == 0 ? Main.run(log, log, arguments) : first);
  }
}
