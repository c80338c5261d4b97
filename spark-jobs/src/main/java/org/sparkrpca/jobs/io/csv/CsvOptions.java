package org.sparkrpca.jobs.io.csv;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the user said about a text file. Whatever is null is found from the file. */
public record CsvOptions(
    @Nullable Charset encoding,
    @Nullable Character delimiter,
    @Nullable Character decimalMark,
    @Nullable Header header) {

  public static final CsvOptions DEFAULTS = new CsvOptions(null, null, null, null);

  /** The names are on line {@code first}, and the data begins after line {@code last}. */
  public record Header(int first, int last) {
    public static final Header NONE = new Header(0, 0);
  }
}
