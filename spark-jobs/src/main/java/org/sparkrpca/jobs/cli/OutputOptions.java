package org.sparkrpca.jobs.cli;

import java.io.IOException;
import org.sparkrpca.jobs.io.OutputFolder;
import picocli.CommandLine.Option;

/** Where a subcommand writes. */
final class OutputOptions {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty folder for the results.")
  private String folder = "";

  @Option(
      names = "--overwrite",
      description = "Replace an earlier result in DIR. Other files there are left alone.")
  private boolean overwrite;

  OutputFolder claim(Session session) throws IOException {
    return session.output(folder, overwrite);
  }
}
