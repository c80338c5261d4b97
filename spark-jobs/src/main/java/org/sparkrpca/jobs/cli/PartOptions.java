package org.sparkrpca.jobs.cli;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Part;
import picocli.CommandLine.Option;

/** The choice of what to write. */
final class PartOptions {
  @Option(
      names = "--write",
      split = ",",
      paramLabel = "PART",
      description =
          "Of low-rank, sparse, mask and anomalies, and after a solve model and report; or none."
              + " Default: all.")
  private @Nullable List<String> write;

  /**
   * Refuses a part that is not available.
   *
   * @param input completes "--write PART does not apply to"
   */
  Set<Part> chosen(Set<Part> available, String input) {
    Set<Part> chosen = EnumSet.noneOf(Part.class);
    if (write == null) {
      chosen.addAll(available);
      return chosen;
    }
    for (String word : write.equals(List.of("none")) ? List.<String>of() : write) {
      chosen.add(
          Arrays.stream(Part.values())
              .filter(part -> available.contains(part) && part.toString().equals(word.strip()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "--write %s does not apply to %s. Choose among %s, or give none alone."
                              .formatted(word, input, list(available)))));
    }
    return chosen;
  }

  static String list(Collection<Part> parts) {
    return parts.stream().sorted().map(Part::toString).collect(joining(", "));
  }
}
