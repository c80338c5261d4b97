package org.sparkrpca.jobs.cli;

import static java.util.stream.Collectors.joining;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Format;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.jobs.io.image.ImageFormat;
import org.sparkrpca.jobs.io.video.VideoFormat;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that only some formats use, and the choice of a format. */
final class InputOptions {
  @Option(
      names = "--frames",
      paramLabel = "A:B",
      converter = RangeConverter.class,
      description = "Read frames A to B, counted from 1 and both included. Either may be left out.")
  private ReadOptions.@Nullable Range frames;

  @Option(
      names = "--resize",
      paramLabel = "WxH",
      converter = SizeConverter.class,
      description = "Scale the frames to this width and height.")
  private ReadOptions.@Nullable Size size;

  @Option(names = "--color", negatable = true, description = "Keep the colours, or read as gray.")
  private @Nullable Boolean color;

  @Mixin private FormatOptions formatOptions = new FormatOptions();

  ReadOptions readOptions(OptionalDouble missing, boolean colorByDefault) {
    return new ReadOptions(missing, frames, size, color == null ? colorByDefault : color);
  }

  /** Folds a series by a model's period, unless --period says otherwise. */
  void foldForModel(int period) {
    formatOptions.foldForModel(period);
  }

  /** Opens a source in the format that recognizes it. */
  Input open(Source source, ReadOptions options) throws IOException {
    List<Format> formats = new ArrayList<>(formatOptions.formats());
    ImageFormat images = new ImageFormat();
    formats.add(images.dominates(source) ? 0 : formats.size(), images);
    formats.add(new VideoFormat());
    for (Format format : formats) {
      if (format.recognizes(source)) {
        return open(format, source, options);
      }
    }
    throw new BadInputException(
        source.path(),
        (source.isFolder() ? "no file in the folder has" : "the name does not have")
            + " the ending of a format that can be read: "
            + formats.stream().map(Format::name).collect(joining("; "))
            + ". Convert or rename the data.");
  }

  private static Input open(Format format, Source source, ReadOptions options) throws IOException {
    try {
      return format.open(source, options);
    } catch (EOFException e) {
      throw new BadInputException(source.path(), "the file is cut short. Copy it again.", e);
    } catch (FileNotFoundException | AccessDeniedException | AccessControlException e) {
      throw new BadInputException(
          source.path(), "cannot be opened (" + e.getMessage() + "). Check its permissions.", e);
    }
  }

  static final class RangeConverter implements ITypeConverter<ReadOptions.Range> {
    @Override
    public ReadOptions.Range convert(String text) {
      Matcher ends = Pattern.compile("(\\d{1,9})?:(\\d{1,9})?").matcher(text);
      if (ends.matches()) {
        int first = ends.group(1) == null ? 1 : Integer.parseInt(ends.group(1));
        int last = ends.group(2) == null ? Integer.MAX_VALUE : Integer.parseInt(ends.group(2));
        if (first >= 1 && first <= last) {
          return new ReadOptions.Range(first, last);
        }
      }
      throw new TypeConversionException(
          "'" + text + "' is not A:B with 1 <= A <= B, such as 101:300");
    }
  }

  static final class SizeConverter implements ITypeConverter<ReadOptions.Size> {
    @Override
    public ReadOptions.Size convert(String text) {
      Matcher sides = Pattern.compile("([1-9]\\d{0,4})[xX×]([1-9]\\d{0,4})").matcher(text);
      if (!sides.matches()) {
        throw new TypeConversionException("'" + text + "' is not a size such as 320x240");
      }
      return new ReadOptions.Size(
          Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2)));
    }
  }
}
