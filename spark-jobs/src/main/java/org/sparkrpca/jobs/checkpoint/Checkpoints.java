package org.sparkrpca.jobs.checkpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sparkrpca.jobs.checkpoint.Manifest.Segment;
import org.sparkrpca.jobs.checkpoint.Manifest.Store;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Journal;
import org.sparkrpca.linalg.panel.Panels;
import org.sparkrpca.linalg.panel.SparkEngine;

/** Follows one solve from its first pass until it is closed, and saves it when told to. */
public final class Checkpoints implements Journal, AutoCloseable {
  /**
   * What is to be solved.
   *
   * @param data stored on Spark, with its longer side distributed
   * @param settings whatever else the result depends on, by the name of its flag
   * @param version of this product
   */
  public record Problem(Matrix data, Map<String, String> settings, String version) {}

  private final SparkEngine engine;
  private final CheckpointFolder folder;
  private final Fingerprint fingerprint;
  private final int resumedAfter;
  private final Answers answers;

  /** By the number of the cache: those in use, and those of which there is a copy. */
  private final SortedMap<Integer, Cache<?>> caches = new TreeMap<>();

  private final Map<Integer, Store> stores = new HashMap<>();

  private int cachesMade;
  private boolean replaying;
  private boolean busy;

  private Checkpoints(
      SparkEngine engine,
      CheckpointFolder folder,
      Fingerprint fingerprint,
      Optional<Manifest> earlier) {
    this.engine = engine;
    this.folder = folder;
    this.fingerprint = fingerprint;
    replaying = earlier.isPresent();
    resumedAfter = earlier.map(Manifest::iteration).orElse(0);
    answers = new Answers(folder, earlier.map(Manifest::journal).orElse(List.of()));
    earlier.ifPresent(from -> from.stores().forEach(store -> stores.put(store.cache(), store)));
  }

  /**
   * Takes the folder over. Start the solver next.
   *
   * @param resume whether to go on from the folder's checkpoint, or to delete it
   * @param tell is told where the solve starts, and why
   * @throws BadInputException if the checkpoint to resume is of another problem
   */
  public static Checkpoints begin(
      CheckpointFolder folder, Problem problem, boolean resume, Consumer<String> tell)
      throws IOException {
    SparkEngine engine = (SparkEngine) problem.data().engine();
    Fingerprint fingerprint = Fingerprint.of(problem.data(), problem.settings(), problem.version());
    Optional<Manifest> earlier =
        resume ? usable(folder, fingerprint, engine, tell) : Optional.empty();
    folder.takeOver(earlier);
    Checkpoints checkpoints = new Checkpoints(engine, folder, fingerprint, earlier);
    engine.keepJournal(checkpoints);
    return checkpoints;
  }

  /** The last iteration that is replayed; 0 in a fresh solve. */
  public int resumedAfter() {
    return resumedAfter;
  }

  /** Call it after every iteration. Returns whether that was new, and not a replay. */
  public boolean reached(int iteration) {
    if (iteration == resumedAfter) {
      requireInStep(!answers.hasRecorded());
      replaying = false;
    }
    return iteration > resumedAfter;
  }

  /**
   * Saves the solve between two iterations. The copies also serve when an executor is lost, so they
   * must stay for as long as the solver's matrices are used.
   */
  public void save(int iteration) throws IOException {
    folder.requireOwned();
    forgetReleased();
    busy = true;
    try {
      List<Store> saved = new ArrayList<>();
      caches.forEach(
          (number, cache) -> saved.add(stores.computeIfAbsent(number, n -> copy(n, cache))));
      folder.publish(
          new Manifest(Manifest.FORMAT_VERSION, fingerprint, iteration, answers.flush(), saved));
    } finally {
      busy = false;
    }
  }

  @Override
  @SuppressWarnings("unchecked") // The same pass of the same program recorded it.
  public <R> R answer(Supplier<R> pass) {
    if (busy) {
      return pass.get();
    }
    busy = true;
    try {
      if (replaying) {
        requireInStep(answers.hasRecorded());
        return (R) answers.nextRecorded();
      }
      R answer = pass.get();
      answers.add(answer);
      return answer;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      busy = false;
    }
  }

  @Override
  public void cached(Cache<?> cache) {
    forgetReleased();
    Store store = stores.get(cachesMade);
    if (store != null) {
      requireInStep(store.panels() == cache.panels().count());
      backBy(store, cache);
    }
    caches.put(cachesMade++, cache);
  }

  @Override
  public void close() {
    engine.keepJournal(Journal.NONE);
    answers.close();
  }

  private static Optional<Manifest> usable(
      CheckpointFolder folder, Fingerprint fingerprint, Engine engine, Consumer<String> tell)
      throws IOException {
    String afresh = "; starting from the beginning";
    if (!folder.holdsCheckpoint()) {
      tell.accept("There is no checkpoint to resume" + afresh);
      return Optional.empty();
    }
    Optional<Manifest> latest = folder.latest();
    Optional<String> problem = latest.map(Manifest::fingerprint).flatMap(fingerprint::otherProblem);
    if (problem.isPresent()) {
      throw new BadInputException(
          folder.path(),
          "the checkpoint was made %s. Repeat that run, delete this folder, or change --checkpoint-dir."
              .formatted(problem.get()));
    }
    Optional<String> program = latest.map(Manifest::fingerprint).flatMap(fingerprint::otherProgram);
    if (program.isPresent()) {
      tell.accept("Warning: the checkpoint was made " + program.get() + afresh);
      return Optional.empty();
    }
    if (latest.isEmpty() || !isIntact(latest.get(), folder.files(), engine)) {
      tell.accept("Warning: the checkpoint is damaged" + afresh);
      return Optional.empty();
    }
    tell.accept("Resuming after iteration " + latest.get().iteration());
    return latest;
  }

  private static boolean isIntact(Manifest manifest, Destination files, Engine engine) {
    List<String> names = new ArrayList<>();
    manifest.journal().stream().map(Segment::file).forEach(names::add);
    for (Store store : manifest.stores()) {
      for (int index = 0; index < store.panels(); index++) {
        names.add(store.folder() + "/" + index);
      }
    }
    return engine
        .distribute(names)
        .map((index, name) -> ValueFile.isIntact(files.storage(), files.path(name)))
        .merge(1, Boolean::logicalAnd);
  }

  private <T> Store copy(int number, Cache<T> cache) {
    Destination files = folder.files();
    String name = folder.newName("panels-", number);
    Panels<T> panels = cache.panels();
    panels
        .map(
            (index, value) -> {
              files.write(name + "/" + index, out -> new ValueFile.Writer(out).add(value).finish());
              return index;
            })
        .collect();
    Store store = new Store(number, name, panels.count());
    backBy(store, cache);
    return store;
  }

  @SuppressWarnings("unchecked") // The store is a copy of this cache.
  private <T> void backBy(Store store, Cache<T> cache) {
    Destination files = folder.files();
    String name = store.folder();
    cache.restoreFrom(
        engine.generate(store.panels(), index -> (T) load(files, name + "/" + index)));
  }

  private static Object load(Destination files, String name) throws IOException {
    try (ValueFile.Reader reader = new ValueFile.Reader(files.storage(), files.path(name))) {
      Object value = reader.next();
      reader.finish();
      return value;
    }
  }

  private void forgetReleased() {
    caches.values().removeIf(Cache::released);
  }

  private void requireInStep(boolean inStep) {
    if (!inStep) {
      throw new BadInputException(
          folder.path(), "another build of rpca made this checkpoint. Delete this folder.");
    }
  }
}
