package org.sparkrpca.jobs.evaluate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.jobs.io.Storage;

/** CDnet's temporalROI.txt: the numbers of the first and the last frame that count. */
final class TemporalRange {
  private static final String FILE = "temporalROI.txt";

  /** After any byte-order mark. */
  private static final Pattern TWO_NUMBERS =
      Pattern.compile("[\\x80-\\xff]{0,3}\\s*(\\d{1,9})[\\s,;]+(\\d{1,9})\\s*");

  private TemporalRange() {}

  /** From the file in a folder of true frames, or else in its parent. */
  static Optional<ReadOptions.Range> around(Source folder) throws IOException {
    for (String name : List.of(FILE, "../" + FILE)) {
      Path file = new Path(folder.path(), name);
      if (folder.storage().fileSystem(file).exists(file)) {
        return Optional.of(read(folder.storage(), file));
      }
    }
    return Optional.empty();
  }

  private static ReadOptions.Range read(Storage storage, Path file) throws IOException {
    try (InputStream in = storage.open(file)) {
      // Without its zero bytes, UTF-16 of digits and spaces is ASCII.
      Matcher numbers =
          TWO_NUMBERS.matcher(new String(in.readNBytes(1024), ISO_8859_1).replace("\0", ""));
      if (numbers.matches()) {
        int first = Integer.parseInt(numbers.group(1));
        int last = Integer.parseInt(numbers.group(2));
        if (first <= last) {
          return new ReadOptions.Range(first, last);
        }
      }
    }
    throw new BadInputException(
        file,
        "it must hold the first and the last frame to score, such as \"470 1700\". Mend it, or give"
            + " the range by --frames.");
  }
}
