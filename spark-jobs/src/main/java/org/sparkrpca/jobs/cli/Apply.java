package org.sparkrpca.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.OutputFolder;
import org.sparkrpca.jobs.io.Part;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Source;
import org.sparkrpca.jobs.io.Storage;
import org.sparkrpca.jobs.io.frames.FrameInput;
import org.sparkrpca.jobs.model.ModelFiles;
import org.sparkrpca.jobs.model.Saved;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;
import org.sparkrpca.linalg.matrix.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rpca apply}: splits new data with the model of an earlier {@code decompose}. */
@Command(name = "apply", description = "Split new frames or rows with a fitted model.")
final class Apply extends Job {
  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "The model folder that decompose wrote, or the folder around it.")
  private String modelPath = "";

  @Parameters(
      index = "1",
      paramLabel = "INPUT",
      description = "A file or folder: a path or any Hadoop URI.")
  private String path = "";

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private PartOptions writing = new PartOptions();
  @Mixin private Detection detection = new Detection();
  @Mixin private MissingOptions missing = new MissingOptions();
  @Mixin private InputOptions reading = new InputOptions();

  @Override
  ExitCode run(Session session) throws IOException {
    writing.chosen(EnumSet.complementOf(EnumSet.of(Part.MODEL, Part.REPORT)), "rpca apply");
    Storage storage = session.storage();
    Source model =
        Source.at(session.engine(), storage, ModelFiles.find(storage, session.path(modelPath)));
    Saved saved = ModelFiles.read(storage, model.path());
    Source source = session.source(path);
    Source maskSource = missing.maskSource(session);
    try (OutputFolder folder = output.claim(session)) {
      folder.protect(model);
      folder.protect(source);
      if (maskSource != null) {
        folder.protect(maskSource);
      }
      folder.requireFree(List.of(Summary.FILE, OutputFolder.SUCCESS));
      Stopwatch clock = new Stopwatch();
      try (Input input = reading.open(source, optionsFor(saved));
          Input mask = missing.openMask(maskSource, input, reading)) {
        String name = Storage.display(source.path());
        session.flags().refuseUnused(reading, input.flags(), name);
        session.flags().refuseUnused(detection, detection.flags(input), name);
        Set<Part> parts = writing.chosen(input.parts(), name);
        Application application = Application.of(saved, input, name, detection);
        session.progress().say("Splitting " + name);
        clock.charge("read");
        long absent = write(application, name, input, mask, parts, folder.destination());
        clock.charge("write");

        List<String> notes = new ArrayList<>(input.notes());
        notes.addAll(application.notes(input));
        session.progress().say(input.description());
        notes.forEach(note -> session.progress().say("Note: " + note));
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("status", "applied");
        fields.put("model", Storage.display(model.path()));
        fields.put("solver", saved.solver());
        fields.put("rows", input.matrix().rows());
        fields.put("columns", input.matrix().columns());
        fields.put("missing", absent);
        fields.put("rank", saved.rank());
        fields.put("seconds", clock.seconds());
        fields.put("input", Summary.describe(name, input));
        fields.put("notes", notes);
        fields.put("parameters", application.parameters());
        Summary.write(fields, folder.destination());
        folder.commit();
        session
            .out()
            .printf(
                Locale.ROOT,
                "Applied a model of rank %d in %.1f s%nThe results are in %s%n",
                saved.rank(),
                clock.seconds().values().stream().mapToDouble(seconds -> seconds).sum(),
                Storage.display(folder.path()));
        return ExitCode.SUCCESS;
      }
    }
  }

  /** Frames are read in colour, and a series is folded, as the model's were. */
  private ReadOptions optionsFor(Saved saved) {
    if (saved instanceof Saved.Columns columns && columns.series()) {
      reading.foldForModel(columns.model().columns());
    }
    boolean color = saved instanceof Saved.Frames frames && frames.shape().channels() > 1;
    return reading.readOptions(missing.sentinel(), color);
  }

  /** Returns the count of missing entries. */
  private long write(
      Application application,
      String name,
      Input input,
      @Nullable Input mask,
      Set<Part> parts,
      Destination destination)
      throws IOException {
    if (application instanceof FrameApplication splitter
        && input instanceof FrameInput frames
        && frames.footage().isPresent()
        && mask == null) {
      return frames.stream(splitter, parts, destination);
    }
    try (Workspace workspace = new Workspace("rpca apply")) {
      Data.Entries entries = missing.entries(input, mask);
      boolean byColumns = application.byColumns();
      Matrix given = entries.matrix();
      Matrix samples =
          workspace.keep(
              byColumns ? given.transpose(entries.precision()) : given, entries.precision());
      Census census = new Pass().fold(Census.fold(samples.columns()), samples).get();
      if (census.infiniteRow >= 0) {
        throw new BadInputException(
            "%s: %s is infinite. Replace it with a number, or with NaN to mark it missing."
                .formatted(
                    name,
                    byColumns
                        ? input.place(census.infiniteColumn, (int) census.infiniteRow)
                        : input.place(census.infiniteRow, census.infiniteColumn)));
      }
      if (!parts.isEmpty()) {
        input.write(application.results(samples, workspace), parts, destination);
      }
      return samples.layout().entries() - Arrays.stream(census.observed).sum();
    }
  }
}
