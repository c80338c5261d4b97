package org.sparkrpca.solvers.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.solvers.Decomposition;

/**
 * The standard deviation of the noise, in all entries or in each column, and scores in its units.
 */
public final class Noise {
  /** The usual cut-off for scores. Normal noise exceeds it in 63 entries of a million. */
  public static final double CUTOFF = 4;

  private static final String OF_ENTRIES = "noise";
  private static final String OF_COLUMNS = "columnNoise";

  /** A deviation is measured on the entries within so many deviations. */
  private static final double TRIM = 3;

  /** The root mean square of standard normal noise within {@link #TRIM}. */
  private static final double TRIMMED_NORMAL = 0.9866;

  /** No column counts as quieter than this part of the whole table, on their common scale. */
  private static final double QUIETEST = 0.25;

  /** What another solver leaves of an exact fit is its tolerance, not noise. */
  private static final double RESOLUTION = 1e-5;

  private final double[] deviations;
  private final boolean byColumn;

  private Noise(double[] deviations, boolean byColumn) {
    this.byColumn = byColumn;
    this.deviations = deviations;
  }

  /**
   * The noise that the solver found or was told; failing that, an estimate from D − L.
   *
   * @param byColumn whether an estimate should allow each column its own unit
   */
  public static Noise of(Matrix data, Decomposition result, boolean byColumn) {
    Map<String, Object> parameters = result.parameters();
    if (parameters.get(OF_COLUMNS) instanceof List<?> sigmas) {
      return byColumn(sigmas.stream().mapToDouble(sigma -> (Double) sigma).toArray());
    }
    if (parameters.get(OF_ENTRIES) instanceof Double sigma && sigma > 0) {
      return uniform(sigma);
    }
    Matrix residual = data.minus(result.lowRank());
    if (!byColumn) {
      return uniform(pooled(data, residual));
    }
    ColumnScales common = ColumnScales.of(data);
    double[] scales = common.scales();
    Matrix scaled = Columns.map(residual, (x, j) -> x / scales[j]);
    double[] measured = deviations(scaled, pooled(common.apply(data), scaled));
    return byColumn(Columns.each(scales.length, j -> scales[j] * measured[j]));
  }

  /** The deviation in a column, counted from 0. */
  public double deviation(int column) {
    return deviations[deviations.length == 1 ? 0 : column];
  }

  /** As a solver records it: "noise", or a list "columnNoise". */
  public Map<String, Object> parameters() {
    return byColumn
        ? Map.of(OF_COLUMNS, Arrays.stream(deviations).boxed().toList())
        : Map.of(OF_ENTRIES, deviations[0]);
  }

  /** |D − L| in deviations, and NaN where D is missing. */
  public Matrix scores(Matrix data, Matrix lowRank) {
    return inUnits(data.minus(lowRank));
  }

  static Noise uniform(double deviation) {
    return new Noise(new double[] {deviation}, false);
  }

  static Noise byColumn(double[] deviations) {
    return new Noise(deviations, true);
  }

  Matrix inUnits(Matrix residual) {
    double[] factors = Arrays.stream(deviations).map(sigma -> 1 / sigma).toArray();
    double only = factors[0];
    return factors.length == 1
        ? residual.map(x -> Math.abs(x) * only)
        : Columns.map(residual, (x, j) -> Math.abs(x) * factors[j]);
  }

  /**
   * The deviation of a residual. Outliers raise the median magnitude by a little more than their
   * share, so it serves only to trim them off.
   */
  static double deviation(Magnitudes residual) {
    double rough = residual.trimmedRms(TRIM * residual.deviation()) / TRIMMED_NORMAL;
    return residual.trimmedRms(TRIM * rough) / TRIMMED_NORMAL;
  }

  /** The same for each column of a residual on a common scale, given the deviation of it all. */
  static double[] deviations(Matrix residual, double pooled) {
    double[] medians = Columns.medians(residual.map(Math::abs));
    double[] bounds =
        Columns.each(
            medians.length, j -> TRIM * Math.max(pooled, medians[j] / Magnitudes.NORMAL_MEDIAN));
    Matrix squares = Columns.map(residual, (x, j) -> Math.abs(x) < bounds[j] ? x * x : Double.NaN);
    return Arrays.stream(Columns.means(squares).values())
        .map(square -> Math.max(QUIETEST * pooled, Math.sqrt(square) / TRIMMED_NORMAL))
        .toArray();
  }

  private static double pooled(Matrix data, Matrix residual) {
    double size = Magnitudes.of(new Pass(), data, 1).get().typical();
    double measured = deviation(Magnitudes.of(new Pass(), residual, size).get());
    return Math.max(measured, RESOLUTION * size);
  }
}
