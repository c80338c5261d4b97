package org.sparkrpca.jobs.cli;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.Format;
import org.sparkrpca.jobs.io.array.MatFormat;
import org.sparkrpca.jobs.io.array.MatrixMarketFormat;
import org.sparkrpca.jobs.io.array.NpyFormat;
import org.sparkrpca.jobs.io.csv.CsvFormat;
import org.sparkrpca.jobs.io.csv.CsvOptions;
import org.sparkrpca.jobs.io.parquet.ParquetFormat;
import org.sparkrpca.jobs.io.table.SeriesFormat;
import org.sparkrpca.jobs.io.table.TableOptions;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The formats of arrays and tables, and their flags. */
final class FormatOptions {
  @Option(names = "--variable", paramLabel = "NAME", description = "The array in a .mat file.")
  private @Nullable String variable;

  @Option(
      names = "--frame-axis",
      paramLabel = "AXIS",
      converter = AxisConverter.class,
      description =
          "Which axis of an array counts the frames: first, last, or 1 to 4. Default: first in .npy, last in .mat.")
  private @Nullable Integer frameAxis;

  @Option(
      names = "--period",
      paramLabel = "N",
      description = "Fold a single series into periods of N points.")
  private @Nullable Integer period;

  @Option(
      names = "--labels",
      paramLabel = "COLUMN",
      split = ",",
      description =
          "Columns to carry along and not decompose, by name or number, beside those of text; or none.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--columns",
      paramLabel = "COLUMN",
      split = ",",
      description = "Decompose only these columns, by name or number. The others are labels.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--long",
      paramLabel = "ROW,COLUMN,VALUE",
      split = ",",
      hideParamSyntax = true,
      description =
          "The table has a record for each entry: name the columns of its two keys and its value.")
  private List<String> longColumns = new ArrayList<>();

  @Option(
      names = "--header",
      paramLabel = "LINE",
      converter = HeaderConverter.class,
      description =
          "The line of the column names; A:B to skip the lines after A up to B as well; or none.")
  private CsvOptions.@Nullable Header header;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = DelimiterConverter.class,
      description = "What separates the cells: comma, semicolon, tab, space or a character.")
  private @Nullable Character delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      converter = MarkConverter.class,
      description = "The decimal mark: point or comma.")
  private @Nullable Character decimalMark;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = EncodingConverter.class,
      description = "The encoding of a text file without a byte-order mark, such as windows-1251.")
  private @Nullable Charset encoding;

  private boolean modelled;

  void foldForModel(int points) {
    modelled = true;
    period = Objects.requireNonNullElse(period, points);
  }

  /** The first that recognizes a source reads it. Images and video are asked after these. */
  List<Format> formats() {
    OptionalInt axis = frameAxis == null ? OptionalInt.empty() : OptionalInt.of(frameAxis);
    TableOptions table = new TableOptions(labels, columns, longColumns);
    return Stream.of(
            new NpyFormat(axis),
            new MatFormat(variable, axis),
            new MatrixMarketFormat(),
            new ParquetFormat(table),
            new CsvFormat(new CsvOptions(encoding, delimiter, decimalMark, header), table))
        .map(format -> period == null ? format : new SeriesFormat(format, period, modelled))
        .toList();
  }

  static final class AxisConverter implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return switch (text) {
        case "first" -> 0;
        case "last" -> -1;
        case "1", "2", "3", "4" -> Integer.parseInt(text) - 1;
        default ->
            throw new TypeConversionException("'" + text + "' is not first, last, or 1 to 4");
      };
    }
  }

  static final class HeaderConverter implements ITypeConverter<CsvOptions.Header> {
    @Override
    public CsvOptions.Header convert(String text) {
      if (text.equals("none")) {
        return CsvOptions.Header.NONE;
      }
      Matcher lines = Pattern.compile("([1-9]\\d{0,8})(?::(\\d{1,9}))?").matcher(text);
      if (lines.matches()) {
        int first = Integer.parseInt(lines.group(1));
        int last = lines.group(2) == null ? first : Integer.parseInt(lines.group(2));
        if (first <= last) {
          return new CsvOptions.Header(first, last);
        }
      }
      throw new TypeConversionException("'" + text + "' is not none, a line from 1, or lines A:B");
    }
  }

  static final class DelimiterConverter implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      return switch (text) {
        case "comma" -> ',';
        case "semicolon" -> ';';
        case "tab", "\\t" -> '\t';
        case "space" -> ' ';
        default -> {
          if (!text.matches("[^\"\\r\\n]") || text.length() > 1) {
            throw new TypeConversionException(
                "'" + text + "' is not comma, semicolon, tab, space or one character");
          }
          yield text.charAt(0);
        }
      };
    }
  }

  static final class MarkConverter implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      return switch (text) {
        case "point", "." -> '.';
        case "comma", "," -> ',';
        default -> throw new TypeConversionException("'" + text + "' is not point or comma");
      };
    }
  }

  static final class EncodingConverter implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String text) {
      try {
        return Charset.forName(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(
            "'" + text + "' is not a known encoding, such as UTF-8, windows-1251 or GBK");
      }
    }
  }
}
