package org.sparkrpca.jobs.io.table;

import java.io.IOException;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Format;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.linalg.matrix.Matrix;

/**
 * Reads one series in another format, and folds it by its period.
 *
 * @param modelled whether a model is at hand, for which a single period is enough
 */
public record SeriesFormat(Format format, int period, boolean modelled) implements Format {
  /** For a series that is to be decomposed. */
  public SeriesFormat(Format format, int period) {
    this(format, period, false);
  }

  /** Refuses a period that folds nothing. */
  public SeriesFormat {
    if (period < 2) {
      throw new BadInputException("--period must be at least 2, not " + period + ".");
    }
  }

  @Override
  public String name() {
    return format.name();
  }

  @Override
  public boolean recognizes(Source source) {
    return format.recognizes(source);
  }

  @Override
  public Input open(Source source, ReadOptions options) throws IOException {
    Input series = format.open(source, options);
    Matrix points = series.matrix();
    boolean table = series.kind() == Input.Kind.TABLE;
    if (series.kind() == Input.Kind.FRAMES
        || (points.columns() > 1 && (table || points.rows() > 1))) {
      throw new BadInputException(
          source.path(),
          "--period folds one series, but this is more (%s). %s"
              .formatted(
                  series.description(),
                  table
                      ? "Choose a column with --columns, or leave --period out."
                      : "Leave --period out."));
    }
    if (!modelled && points.layout().entries() <= period) {
      throw new BadInputException(
          source.path(),
          "its %d points do not reach a second period of %d. Give a shorter --period."
              .formatted(points.layout().entries(), period));
    }
    return new SeriesInput(series, period);
  }
}
