package org.sparkrpca.jobs.checkpoint;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.Storage;

/**
 * The folder rpca-checkpoint inside the user's checkpoint folder; nothing outside it is touched.
 *
 * <p>Nobody can tell a dead driver from a slow one, so the latest run owns the folder: it deletes
 * the tokens of the others, and a run that finds its token gone stops. Every name holds the mark of
 * the run that wrote it, so two runs never write to one file.
 */
public final class CheckpointFolder {
  private static final String MANIFEST = "checkpoint-";
  private static final String TOKEN = "owner-";

  private final String mark = UUID.randomUUID().toString();
  private final ObjectMapper json =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);
  private final Destination files;
  private final FileSystem system;

  public CheckpointFolder(Storage storage, Path parent) throws IOException {
    files = new Destination(storage, new Path(parent, "rpca-checkpoint"));
    system = storage.fileSystem(parent);
  }

  public Path path() {
    return files.folder();
  }

  /** Whether a checkpoint has been completed here. */
  public boolean holdsCheckpoint() throws IOException {
    return !startingWith(MANIFEST).isEmpty();
  }

  /** Makes the folder, so that a place that cannot be written is refused before the work. */
  public void create() {
    files.createFolder(path().getParent(), "--checkpoint-dir");
  }

  /** Deletes the folder, unless another run has taken it over. */
  public void delete() throws IOException {
    if (isOwned()) {
      keepOnly(List.of());
      system.delete(path(), true);
    }
  }

  Destination files() {
    return files;
  }

  /** A name that no other run uses. Those of one kind sort by their numbers. */
  String newName(String kind, int number) {
    return String.format(Locale.ROOT, "%s%010d-%s", kind, number, mark);
  }

  /** The latest manifest; empty if there is none, or if it is damaged. */
  Optional<Manifest> latest() throws IOException {
    Optional<String> name = startingWith(MANIFEST).stream().max(Comparator.naturalOrder());
    if (name.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = system.open(files.path(name.get()))) {
      JsonNode tree = json.readTree(in);
      int version = tree.path("formatVersion").asInt();
      if (version > Manifest.FORMAT_VERSION) {
        throw new BadInputException(
            path(),
            "the checkpoint has the newer format %d. Upgrade rpca, or delete this folder."
                .formatted(version));
      }
      return version < 1 ? Optional.empty() : Optional.of(json.treeToValue(tree, Manifest.class));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  /** Becomes the owner, and deletes whatever is not part of the checkpoint to go on from. */
  void takeOver(Optional<Manifest> kept) throws IOException {
    for (String token : startingWith(TOKEN)) {
      system.delete(files.path(token), false);
    }
    files.write(TOKEN + mark, out -> {});
    if (kept.isPresent()) {
      // Under this run's name, so that what is kept is what was read.
      publish(kept.get());
    } else {
      keepOnly(List.of());
    }
  }

  /** Makes a checkpoint the current one, and only then deletes the one before it. */
  void publish(Manifest manifest) throws IOException {
    String name = newName(MANIFEST, manifest.iteration()) + ".json";
    byte[] text = json.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest);
    requireOwned();
    files.write(name, out -> out.write(text));
    Set<String> needed = new HashSet<>(manifest.names());
    needed.add(name);
    keepOnly(needed);
  }

  void requireOwned() throws IOException {
    if (!isOwned()) {
      throw new BadInputException(
          path(), "another run has taken this folder over. Give each its own --checkpoint-dir.");
    }
  }

  /** Manifests go first, so that none is ever left without its files. */
  private void keepOnly(Collection<String> needed) throws IOException {
    List<String> names = startingWith("");
    requireOwned();
    for (String name :
        names.stream().sorted(Comparator.comparing(n -> !n.startsWith(MANIFEST))).toList()) {
      if (!needed.contains(name) && !name.startsWith(TOKEN)) {
        system.delete(files.path(name), true);
      }
    }
  }

  private boolean isOwned() throws IOException {
    return system.exists(files.path(TOKEN + mark));
  }

  private List<String> startingWith(String prefix) throws IOException {
    if (!system.exists(path())) {
      return List.of();
    }
    return Arrays.stream(system.listStatus(path()))
        .map(entry -> entry.getPath().getName())
        .filter(name -> name.startsWith(prefix))
        .toList();
  }
}
