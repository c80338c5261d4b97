package org.sparkrpca.jobs.checkpoint;

import java.util.List;
import java.util.stream.Stream;

/**
 * What makes up one checkpoint. It is stored as JSON, after everything that it names.
 *
 * @param iteration the last one that the checkpoint covers
 * @param journal the answers of all passes so far, in order
 * @param stores the caches that were in use
 */
record Manifest(
    int formatVersion,
    Fingerprint fingerprint,
    int iteration,
    List<Segment> journal,
    List<Store> stores) {
  static final int FORMAT_VERSION = 1;

  /** A file with the answers between two checkpoints. */
  record Segment(String file, int answers) {}

  /**
   * A folder with a file for each panel, named by its index.
   *
   * @param cache how many caches the solver had made before this one
   */
  record Store(int cache, String folder, int panels) {}

  /** The files and folders that it needs. */
  List<String> names() {
    return Stream.concat(journal.stream().map(Segment::file), stores.stream().map(Store::folder))
        .toList();
  }
}
