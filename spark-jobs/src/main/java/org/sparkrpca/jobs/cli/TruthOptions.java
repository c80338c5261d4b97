package org.sparkrpca.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.evaluate.MaskSet;
import org.sparkrpca.jobs.evaluate.Pairing;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that name the true masks and say which frames they belong to. */
final class TruthOptions {
  private static final int MOST_FRAMES = 10_000_000;

  @Option(
      names = "--truth",
      required = true,
      paramLabel = "PATH",
      description = "The true masks: a folder of images, a CDnet video's folder, or an array.")
  private String path = "";

  @Option(
      names = "--truth-frames",
      split = ",",
      paramLabel = "N|A:B",
      description = "The numbers of the true frames, in their order. Default: from their names.")
  private List<String> frames = new ArrayList<>();

  @Option(
      names = "--offset",
      paramLabel = "N",
      description = "Mask number k belongs to true frame k + N.")
  private @Nullable Integer offset;

  Source source(Session session) throws IOException {
    return session.source(path);
  }

  /** A reader of masks, with some of the flags that {@code decompose} reads its input by. */
  static MaskSet.Opener opener(List<String> flags) {
    return CommandLine.populateCommand(new InputOptions(), flags.toArray(String[]::new))::open;
  }

  /** Pairs the frames in a range, or else in the truth's own temporal range. */
  Pairing pair(Pairing.Numbers masks, MaskSet truth, ReadOptions.@Nullable Range range)
      throws IOException {
    return Pairing.of(
        masks, numbers(truth), offset, range == null ? truth.temporalRange().orElse(null) : range);
  }

  private Pairing.Numbers numbers(MaskSet truth) {
    Pairing.Numbers found = truth.numbers();
    if (frames.isEmpty()) {
      return found;
    }
    List<Long> given =
        frames.stream().flatMapToLong(TruthOptions::expand).distinct().boxed().toList();
    if (given.size() != found.values().size()) {
      throw new BadInputException(
          "--truth-frames lists %d different frames, but %s has %d. List one for each."
              .formatted(given.size(), truth.name(), found.values().size()));
    }
    return new Pairing.Numbers(truth.name(), given, true);
  }

  private static LongStream expand(String item) {
    Matcher ends = Pattern.compile("(\\d{1,9})(?::(\\d{1,9}))?").matcher(item.strip());
    if (ends.matches()) {
      long first = Long.parseLong(ends.group(1));
      long last = ends.group(2) == null ? first : Long.parseLong(ends.group(2));
      if (first <= last && last - first < MOST_FRAMES) {
        return LongStream.rangeClosed(first, last);
      }
    }
    throw new BadInputException(
        "--truth-frames: '" + item + "' is not a frame's number or a range such as 20:30.");
  }
}
