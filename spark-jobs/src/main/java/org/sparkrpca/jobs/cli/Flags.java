package org.sparkrpca.jobs.cli;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.sparkrpca.jobs.io.BadInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The flags that the user gave. */
final class Flags {
  private final ParseResult parsed;

  Flags(ParseResult parsed) {
    this.parsed = parsed;
  }

  /** A flag's value. It serves a flag with two users, since only one of them can declare it. */
  <T> Optional<T> value(String name, Class<T> type) {
    return Optional.ofNullable(parsed.matchedOption(name)).map(flag -> type.cast(flag.getValue()));
  }

  /** Each flag by its first name, with the words that followed it. */
  Map<String, String> given() {
    Map<String, String> words = new TreeMap<>();
    for (OptionSpec flag : parsed.matchedOptions()) {
      words.put(flag.names()[0], String.join(" ", flag.originalStringValues()));
    }
    return words;
  }

  /**
   * Refuses any flag of a group that was given and is not used.
   *
   * @param group an object with picocli options
   * @param used one name of each flag that has an effect
   * @param user completes "--flag does not apply to"
   */
  void refuseUnused(Object group, Set<String> used, String user) {
    for (OptionSpec given : parsed.matchedOptions()) {
      if (declares(parsed.commandSpec(), group, given)
          && Arrays.stream(given.names()).noneMatch(used::contains)) {
        throw new BadInputException(
            String.join(" or ", given.names()) + " does not apply to " + user + ". Leave it out.");
      }
    }
  }

  private static boolean declares(CommandSpec spec, Object group, OptionSpec flag) {
    return group.equals(spec.userObject())
        ? spec.findOption(flag.longestName()) != null
        : spec.mixins().values().stream().anyMatch(mixin -> declares(mixin, group, flag));
  }
}
