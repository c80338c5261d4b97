package org.sparkrpca.jobs.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.OutputFolder;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.jobs.io.array.NpyFormat;
import org.sparkrpca.solvers.planted.Outliers;
import org.sparkrpca.solvers.planted.Planted;
import org.sparkrpca.solvers.planted.RandomProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rpca generate}: one of the papers' random problems, with its truth. */
@Command(name = "generate", description = "Write one of the papers' random problems and its truth.")
final class Generate extends Job {
  private static final int FORMAT_VERSION = 1;

  @Mixin private OutputOptions output = new OutputOptions();

  @Option(names = "--rows", paramLabel = "M", description = "Default: 500.")
  private long rows = 500;

  @Option(names = "--columns", paramLabel = "N", description = "Default: 500.")
  private int columns = 500;

  @Option(names = "--rank", paramLabel = "R", description = "Default: 5%% of the shorter side.")
  private @Nullable Integer rank;

  @Option(
      names = "--outliers",
      paramLabel = "SHARE",
      description = "The share of entries that are outliers. Default: 0.05.")
  private double outlierShare = 0.05;

  @Option(
      names = "--outlier-model",
      paramLabel = "MODEL",
      description = "matched (as large as the low-rank entries; the default) or gross (up to 100).")
  private Outliers outliers = Outliers.MATCHED;

  @Option(names = "--snr", paramLabel = "DB", description = "In decibels. Default: no noise.")
  private double snr = Double.POSITIVE_INFINITY;

  @Option(
      names = "--sampling",
      paramLabel = "SHARE",
      description = "The share of entries that are observed. Default: 1.")
  private double sampling = 1;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 0.")
  private long seed;

  @Override
  ExitCode run(Session session) throws IOException {
    RandomProblem problem = problem();
    try (OutputFolder folder = output.claim(session)) {
      Planted planted = problem.on(session.engine());
      Destination destination = folder.destination();
      NpyFormat.write(destination, "data.npy", planted.data());
      NpyFormat.write(destination, "low-rank.npy", planted.lowRank());
      NpyFormat.write(destination, "sparse.npy", planted.sparse());
      byte[] json =
          new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(fields(problem));
      destination.write("problem.json", out -> out.write(json));
      folder.commit();
      session
          .out()
          .printf(
              Locale.ROOT,
              "A %dx%d matrix of rank %d, with noise %.6g, is in %s/data.npy; its truth is beside it%n",
              rows,
              columns,
              problem.rank(),
              problem.noise(),
              Storage.display(folder.path()));
    }
    return ExitCode.SUCCESS;
  }

  private RandomProblem problem() {
    int chosen = Objects.requireNonNullElse(rank, (int) ((Math.min(rows, columns) + 19) / 20));
    try {
      return new RandomProblem(rows, columns, chosen, outlierShare, outliers, snr, sampling, seed);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(e.getMessage() + ".");
    }
  }

  private static Map<String, @Nullable Object> fields(RandomProblem problem) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("formatVersion", FORMAT_VERSION);
    fields.put("rows", problem.rows());
    fields.put("columns", problem.columns());
    fields.put("rank", problem.rank());
    fields.put("outliers", problem.outlierShare());
    fields.put("outlierModel", problem.outliers().name().toLowerCase(Locale.ROOT));
    fields.put("snr", Double.isFinite(problem.snr()) ? problem.snr() : null);
    fields.put("sampling", problem.samplingRatio());
    fields.put("seed", problem.seed());
    fields.put("noise", problem.noise());
    fields.put("publishedDelta", problem.publishedDelta());
    return fields;
  }
}
