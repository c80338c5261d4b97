package org.sparkrpca.jobs.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class OutputFolderTest {
  private final Scratch scratch = new Scratch();
  private final Path out = scratch.path("out");

  @AfterEach
  void cleanUp() {
    scratch.close();
  }

  @Test
  void nothingShowsBeforeTheCommitAndNoLitterAfterIt() throws IOException {
    try (OutputFolder folder = stage(false, "new", "a", "mask/1", ".pieces/1")) {
      assertThat(out.toFile().list()).allMatch(name -> name.startsWith("."));
      folder.commit();
    }
    assertThat(content()).containsOnlyKeys("a", "mask/1", "_SUCCESS", ".rpca-manifest");
    assertThat(content()).containsEntry("mask/1", "new").containsEntry("_SUCCESS", "");
  }

  @Test
  void aFailedRunLeavesTheFolderAsItWas() throws IOException {
    stage(false, "new", "a").close();
    assertThat(out).doesNotExist();

    write(false, "old", "a");
    Map<String, String> before = content();
    stage(true, "new", "a", "b").close();
    assertThat(content()).isEqualTo(before);
  }

  @Test
  void overwritingRemovesTheEarlierResultAndNothingElse() throws IOException {
    write(false, "old", "a", "b", "mask/1", "mask/2", "gone/deep/1");
    scratch.file("out/notes", "mine");
    scratch.file("out/mask/notes", "mine");
    write(true, "new", "a", "mask/1");
    assertThat(content())
        .containsOnlyKeys("a", "mask/1", "notes", "mask/notes", "_SUCCESS", ".rpca-manifest")
        .containsEntry("mask/1", "new");
    assertThat(out.resolve("gone")).doesNotExist();
  }

  @Test
  void aFileOfTheUsersIsNeverReplaced() throws IOException {
    scratch.file("out/mask", "mine");
    assertThat(refusal(() -> write(false, "new", "a"))).contains("already holds", "--overwrite");
    assertThat(refusal(() -> write(true, "new", "a", "mask"))).contains("did not write");
    assertThat(refusal(() -> write(true, "new", "a", "mask/1"))).contains("did not write");
    assertThat(content()).isEqualTo(Map.of("mask", "mine"));
  }

  @Test
  void theSecondOfTwoRunsDoesNotMixWithTheFirst() throws IOException {
    try (OutputFolder slower = stage(false, "slower", "b")) {
      write(false, "quicker", "a");
      assertThat(refusal(slower::commit)).contains("another run");
    }
    assertThat(content()).containsOnlyKeys("a", "_SUCCESS", ".rpca-manifest");
  }

  @Test
  void runsThatCommitAtOnceLeaveOneWholeResult() throws IOException {
    write(false, "old", "a", "b", "mask/1");
    for (int round = 0; round < 10; round++) {
      List<OutputFolder> rivals = new ArrayList<>();
      for (int rival = 0; rival < 3; rival++) {
        rivals.add(stage(true, round + "-" + rival, "a", "b", "mask/1"));
      }
      rivals.stream()
          .map(
              rival ->
                  CompletableFuture.runAsync(
                      () -> commitIfAllowed(rival), r -> new Thread(r).start()))
          .toList()
          .forEach(CompletableFuture::join);
      Map<String, String> content = content();
      assertThat(content).containsOnlyKeys("a", "b", "mask/1", "_SUCCESS", ".rpca-manifest");
      assertThat(content.get("a")).startsWith(round + "-");
      assertThat(List.of(content.get("b"), content.get("mask/1"))).containsOnly(content.get("a"));
    }
  }

  @Test
  void aCommitThatWasCutShortIsReplacedWithoutAsking() throws IOException {
    scratch.file("out/.rpca-staging-dead/.moving", "rpca manifest 1\nold\na\n");
    scratch.file("out/.rpca-lock-1", "");
    scratch.file("out/old", "old");
    scratch.file("out/a", "half");
    write(false, "new", "a");
    assertThat(content()).containsOnlyKeys("a", "_SUCCESS", ".rpca-manifest");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsNamedAndCostsNothing() throws IOException {
    write(false, "old", "a");
    Map<String, String> before = content();
    try (OutputFolder folder = stage(true, "new", "a")) {
      Destination.Content overflow = unused -> Files.write(Path.of("/dev/full"), new byte[1]);
      assertThatThrownBy(() -> folder.destination().write("b", overflow))
          .isInstanceOf(FullDiskException.class)
          .hasMessageContainingAll("disk is full", out.toString());
    }
    assertThat(content()).isEqualTo(before);
  }

  @Test
  void anEarlierResultThatIsNowTheInputIsKept() throws IOException {
    write(false, "old", "low-rank.npy");
    try (OutputFolder folder = stage(true, "new")) {
      assertThat(refusal(() -> folder.protect(scratch.source(out.resolve("low-rank.npy")))))
          .contains("would delete this input");
    }
  }

  @Test
  void aManifestCannotReachOutsideItsFolder() throws IOException {
    Path outside = scratch.file("outside", "mine");
    scratch.file("out/.rpca-manifest", "rpca manifest 1\n../outside\n");
    assertThat(refusal(() -> write(true, "new", "a"))).contains("damaged");
    assertThat(outside).exists();
  }

  @Test
  void refusesAFileAndAPlaceThatCannotBeWritten() throws IOException {
    Path file = scratch.file("out", "mine");
    assertThat(refusal(() -> write(true, "new"))).contains("this is a file");
    Destination below = scratch.destination(file.resolve("below"));
    assertThat(refusal(() -> OutputFolder.claim(below.storage(), below.folder(), false)))
        .contains("cannot write here");
  }

  private static void commitIfAllowed(OutputFolder folder) {
    try (folder) {
      Throwable outcome = catchThrowable(folder::commit);
      if (outcome != null) {
        assertThat(outcome).hasMessageContaining("another run");
      }
    }
  }

  private OutputFolder stage(boolean overwrite, String text, String... names) throws IOException {
    Destination place = scratch.destination(out);
    OutputFolder folder = OutputFolder.claim(place.storage(), place.folder(), overwrite);
    for (String name : names) {
      folder.destination().write(name, stream -> stream.write(text.getBytes(UTF_8)));
    }
    return folder;
  }

  private void write(boolean overwrite, String text, String... names) throws IOException {
    try (OutputFolder folder = stage(overwrite, text, names)) {
      folder.commit();
    }
  }

  private Map<String, String> content() throws IOException {
    Map<String, String> content = new TreeMap<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        content.put(out.relativize(file).toString(), Files.readString(file));
      }
    }
    return content;
  }
}
