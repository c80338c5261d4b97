package org.sparkrpca.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import org.apache.spark.SparkContext;

/** Runs several commands in one application, since starting a cluster takes longer than a job. */
public final class Batch {
  private Batch() {}

  /** Each argument is a command, with its words on separate lines. */
  public static void main(String[] commands) {
    PrintWriter console = new PrintWriter(System.out, true, UTF_8);
    for (String command : commands) {
      console.println("exit code " + Main.run(console, console, command.split("\n", -1)));
    }
    SparkContext spark = SparkContext.getOrCreate();
    console.println("Spark " + spark.version());
    spark.stop();
  }
}
