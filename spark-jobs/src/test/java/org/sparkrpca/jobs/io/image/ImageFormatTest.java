package org.sparkrpca.jobs.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.COLOR;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.frames;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.gray;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.refusal;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.resized;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.resource;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.samples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Part;
import org.sparkrpca.jobs.io.ReadOptions;
import org.sparkrpca.jobs.io.Scratch;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.testing.RealData;

class ImageFormatTest {
  private final ImageFormat format = new ImageFormat();
  private final Scratch scratch = new Scratch();

  @AfterEach
  void cleanUp() {
    scratch.close();
  }

  /** See src/test/resources/image/make.py. */
  static List<Path> ramps() throws IOException {
    try (Stream<Path> files = Files.list(resource("image"))) {
      return files.filter(file -> file.getFileName().toString().contains("_")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("ramps")
  void readsWhatPythonWroteWithoutLoss(Path file) throws IOException {
    String name = file.getFileName().toString();
    double step = Double.parseDouble(name.replaceAll(".*_|\\.[a-z]+$", ""));
    double[][] matrix = read(file, COLOR);
    int pages = name.matches("(stack|big|imagej).*") ? 4 : name.startsWith("float") ? 2 : 1;
    assertThat(matrix).hasDimensions(step == 5 || name.startsWith("rgb") ? 45 : 15, pages);
    for (int k = 0; k < matrix.length * pages; k++) {
      assertThat(matrix[k % matrix.length][k / matrix.length] + 0).isEqualTo(step * k + 0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P5\n3 1\n255\n\n \t",
        "P5 3 1 255 \n \t",
        "P5\n# a comment\n3\n1\n255\n\n \t",
        "P5\n3 1\n65535\n\0\n\0 \0\t",
        "P2\r\n3 1\r\n255\r\n10 32\r\n9"
      })
  void readsPgmWhoseSamplesLookLikeWhiteSpace(String content) throws IOException {
    assertThat(scratch.read(format, scratch.file("a.pgm", content.getBytes(ISO_8859_1))))
        .isDeepEqualTo(new double[][] {{10}, {32}, {9}});
  }

  @Test
  void stretchesAPgmsRangeToItsDepth() throws IOException {
    double[][] matrix = scratch.read(format, scratch.file("a.pgm", "P2\n3 1\n4095\n0 1 4095\n"));
    assertThat(matrix).isDeepEqualTo(new double[][] {{0}, {16}, {65535}});
  }

  @Test
  void ordersFramesNaturallyAndSkipsStraysWithANote() throws IOException {
    List<String> names = List.of("Frame1.PNG", "frame2.bmp", "frame03.png", "FRAME10.TIF");
    for (String name : names) {
      gray(scratch.path("in/" + name), 2, 2, (x, y) -> names.indexOf(name));
    }
    scratch.file("in/Thumbs.db", "x");
    scratch.file("in/._frame2.bmp", "x");
    try (Input input = scratch.open(format, scratch.path("in"))) {
      assertThat(input.matrix().toArray()[0]).containsExactly(0, 1, 2, 3);
      assertThat(input.matrix().precision()).isEqualTo(Precision.BYTE);
      assertThat(input.notes()).containsExactly("Skipped what is not an image: Thumbs.db.");
    }
    assertThat(read(scratch.path("in"), frames(2, 3))[0]).containsExactly(1, 2);
  }

  @Test
  void grayIsTheLumaOfColour() throws IOException {
    // The second pixel is (15, 20, 25).
    assertThat(scratch.read(format, resource("image/rgb_5.png"))[1]).containsExactly(19);
  }

  @Test
  void writesSixteenBitsBackWithoutLossUnderTheSourcesFrameNumbers() throws IOException {
    try (Input input =
        format.open(scratch.source(resource("image/stack_1001.tif")), frames(3, 4))) {
      Path out = scratch.write(input, Part.LOW_RANK, Part.SPARSE, Part.MASK);
      double[] lastPage = new double[15];
      Arrays.setAll(lastPage, k -> 1001 * (45 + k));
      assertThat(out.resolve("mask").toFile().list())
          .containsExactlyInAnyOrder("000003.png", "000004.png");
      assertThat(samples(out.resolve("background/000004.png"))).containsExactly(lastPage);
      assertThat(samples(out.resolve("foreground/000004.png"))).containsExactly(lastPage);
      assertThat(samples(out.resolve("mask/000004.png"))).containsOnly(255);
    }
  }

  @Test
  void refusesFramesOfDifferentSizesUnlessResized() throws IOException {
    gray(scratch.path("in/1.png"), 4, 4, (x, y) -> 10);
    gray(scratch.path("in/2.png"), 6, 4, (x, y) -> 20);
    assertThat(scratch.refusal(format, scratch.path("in")))
        .contains("2.png is 6x4", "1.png is 4x4", "--resize");
    assertThat(read(scratch.path("in"), resized(2, 2))[3]).containsExactly(10, 20);
  }

  @Test
  void refusesFramesOfDifferentDepthsAndFramesThatAreNotThere() throws IOException {
    gray(scratch.path("in/1.png"), 5, 3, (x, y) -> 10);
    Files.copy(resource("image/gray_4001.png"), scratch.path("in/2.png"));
    assertThat(scratch.refusal(format, scratch.path("in"))).contains("2.png is 16-bit");
    assertThat(refusal(() -> read(scratch.path("in"), frames(2, 3)))).contains("frame 3", "1:2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "bmp", "tif", "pgm"})
  void refusesAnImageCutShort(String ending) throws IOException {
    Random random = new Random(1);
    Path file = scratch.path("noise." + ending);
    byte[] whole =
        ending.equals("pgm")
            ? Arrays.copyOf("P5\n64 64\n255\n".getBytes(ISO_8859_1), 13 + 64 * 64)
            : Files.readAllBytes(gray(file, 64, 64, (x, y) -> random.nextInt(256)));
    assertThat(scratch.read(format, Files.write(file, whole))).hasDimensions(64 * 64, 1);
    for (int length : new int[] {1, 9, 30, whole.length / 2, whole.length - 100}) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertThat(scratch.refusal(format, file)).contains("noise." + ending, "Replace or remove");
    }
  }

  @Test
  void refusesAStackCutShort() throws IOException {
    for (String name : List.of("stack_1001.tif", "imagej_4.tif")) {
      byte[] whole = Files.readAllBytes(resource("image/" + name));
      for (int length = 20; length < whole.length - 30; length += 37) {
        assertThat(scratch.refusal(format, scratch.file(name, Arrays.copyOf(whole, length))))
            .contains(name);
      }
    }
  }

  @Test
  void refusesAnAbsurdSizeBeforeAllocating() throws IOException {
    assertThat(scratch.refusal(format, scratch.file("a.pgm", "P5\n60000 60000\n255\nx")))
        .contains("60000x60000", "100 megapixels");
    assertThat(scratch.refusal(format, scratch.file("b.pgm", "P5\n6000 6000\n255\nx")))
        .contains("cut short", "6000x6000");
    assertThat(refusal(() -> read(resource("image/gray_17.png"), resized(99999, 99999))))
        .contains("100 megapixels");
  }

  @ParameterizedTest
  @MethodSource("ramps")
  void randomDamageIsReadOrRefused(Path file) throws IOException {
    Random random = new Random(1);
    byte[] whole = Files.readAllBytes(file);
    for (int i = 0; i < 25; i++) {
      scratch.readOrRefuse(
          format, scratch.file(file.getFileName().toString(), Scratch.damaged(whole, 300, random)));
    }
  }

  @Test
  void readsTheFacesAsTheyAreDistributed() throws IOException {
    Path faces = RealData.path("faces");
    byte[] ambient = Files.readAllBytes(faces.resolve("yaleB01_P00_Ambient.pgm"));
    double[][] matrix = scratch.read(format, faces);
    assertThat(matrix).hasDimensions(168 * 192, 65);
    assertThat(Arrays.stream(matrix).mapToInt(row -> (int) row[0]).toArray())
        .containsExactly(IntStream.range(15, ambient.length).map(i -> ambient[i] & 0xff).toArray());
  }

  private double[][] read(Path file, ReadOptions options) throws IOException {
    try (Input input = format.open(scratch.source(file), options)) {
      return input.matrix().toArray();
    }
  }
}
