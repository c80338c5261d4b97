package org.sparkrpca.jobs.cli;

import java.util.List;
import org.sparkrpca.jobs.io.Format;
import picocli.CommandLine.Command;

/** The formats of arrays and tables, and their flags. */
@Command
final class FormatOptions {
  /** The first that recognizes a source reads it. Images and video are asked after these. */
  List<Format> formats() {
    return List.of();
  }
}
