package org.sparkrpca.jobs.cli;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.gray;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.resource;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.samples;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkrpca.jobs.io.Scratch;
import org.sparkrpca.jobs.io.array.NpyFormat;
import org.sparkrpca.testing.LocalSpark;

class DecomposeTest {
  private final Scratch scratch = new Scratch();
  private final Path out = scratch.path("out");

  @AfterEach
  void cleanUp() {
    scratch.close();
  }

  @Test
  void splitsImagesAndAccountsForTheRun() throws IOException {
    Path clip = scratch.path("my 12:30 [clip] 100%");
    for (int frame = 0; frame < 12; frame++) {
      int left = 8 * frame;
      gray(
          clip.resolve("f" + frame + ".png"),
          96,
          16,
          (x, y) -> x >= left && x < left + 8 && y < 8 ? 250 : 40 + x + y);
    }
    // A table among images is a stray, not the data.
    Files.writeString(clip.resolve("labels.csv"), "a,b\n1,2\n");
    Set<Integer> cached = Set.copyOf(LocalSpark.context().getPersistentRDDs().keySet());
    Rpca run = decompose(clip, "--solver admip --tol 1e-4").expect(0);

    assertThat(samples(out.resolve("background/000003.png"))[3 * 96 + 20]).isEqualTo(63);
    assertThat(samples(out.resolve("foreground/000003.png"))[3 * 96 + 20]).isEqualTo(250 - 63);
    double[] mask = samples(out.resolve("mask/000003.png"));
    assertThat(new double[] {mask[3 * 96 + 20], mask[3 * 96 + 40]}).containsExactly(255, 0);
    assertThat(out.resolve("mask").toFile().list()).hasSize(12);
    assertThat(out.resolve("_SUCCESS")).exists();

    JsonNode summary = Rpca.summary(out);
    assertThat(Stream.of("formatVersion", "status", "solver", "rows", "columns", "rank"))
        .map(field -> summary.get(field).asText())
        .containsExactly("1", "converged", "admip", "1536", "12", "1");
    assertThat(summary.get("objective").asDouble()).isPositive();
    assertThat(summary.get("residual").isNumber()).isTrue();
    assertThat(summary.get("dualityGap").isNumber()).isTrue();
    assertThat(summary.get("blas").asText()).contains("native");
    assertThat(summary.get("seconds").fieldNames()).toIterable().contains("read", "solve", "write");
    assertThat(summary.at("/parameters/xi").asDouble()).isEqualTo(1 / Math.sqrt(1536));
    int iterations = summary.get("iterations").asInt();
    assertThat(summary.get("history")).hasSize(iterations);
    assertThat(run.err().lines().filter(line -> line.startsWith("iteration"))).hasSize(iterations);
    assertThat(run.err()).contains("Skipped", "labels.csv");
    assertThat(run.out()).contains("converged", out.toString());
    assertThat(Set.copyOf(LocalSpark.context().getPersistentRDDs().keySet())).isSubsetOf(cached);
  }

  @Test
  void stopsAtTheLimitWithVideosWrittenAndOverwritesOnlyWhenTold() throws IOException {
    Path video = resource("video/closed.mp4");
    String flags = "--solver admip --max-iter 2 --max-rank 1 --frames 9:12 --resize 24x16 --color";
    assertThat(decompose(video, flags).expect(3).out()).contains("not converged");
    JsonNode summary = Rpca.summary(out);
    assertThat(summary.get("status").asText()).isEqualTo("iteration-limit");
    assertThat(summary.get("dualityGap").isNull()).isTrue();
    assertThat(summary.get("rows").asInt()).isEqualTo(24 * 16 * 3);
    assertThat(out.toFile().list()).contains("background.mp4", "foreground.mp4", "_SUCCESS");
    assertThat(out.resolve("mask/000012.png")).exists();

    decompose(video, flags).expectRefusal(out.toString(), "--overwrite");
    decompose(video, flags + " --overwrite --write none").expect(3);
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder("summary.json", "_SUCCESS", ".rpca-manifest");
  }

  @ParameterizedTest
  @CsvSource({"4, 3, 0", "4, 3, 7", "1, 6, 7", "6, 1, 7", "1, 1, 7", "3, 40, 7"})
  void degenerateMatricesSimplyWork(int rows, int columns, double value) throws IOException {
    double[][] matrix = new double[rows][columns];
    Arrays.stream(matrix).forEach(row -> Arrays.fill(row, value));
    decompose(npy("in", matrix), "").expect(0);
    double[][] lowRank = part("low-rank");
    double[][] sparse = part("sparse");
    assertThat(lowRank).hasDimensions(rows, columns);
    assertThat(lowRank[rows - 1][0] + sparse[rows - 1][0]).isCloseTo(value, within(1e-3));
  }

  @Test
  void oneBlackFrameSimplyWorks() throws IOException {
    decompose(gray(scratch.path("black.png"), 3, 2, (x, y) -> 0), "").expect(0);
    assertThat(samples(out.resolve("mask/000001.png"))).containsOnly(0);
  }

  @ParameterizedTest
  @CsvSource({"9, 7", "7, 9"})
  void fillsInWhatIsMissingButNotWhatIsUnknown(int rows, int columns) throws IOException {
    double[][] matrix = new double[rows][columns];
    double[][] observed = new double[rows][columns];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(matrix[row], row == 4 ? NaN : 5);
      Arrays.fill(observed[row], 1);
      observed[row][6] = 0;
    }
    matrix[0][0] = -200;
    matrix[1][1] = 1e9;
    observed[1][1] = 0;
    String flags =
        "--solver admip --tol 1e-3 --xi 1 --missing -200 --observed " + npy("o", observed);
    Rpca run = decompose(npy("in", matrix), flags).expect(0);

    double[][] lowRank = part("low-rank");
    assertThat(new double[] {lowRank[0][0], lowRank[1][1]})
        .containsExactly(new double[] {5, 5}, within(0.1));
    assertThat(Math.abs(part("sparse")[0][0])).isZero();
    assertThat(lowRank[4][0]).isNaN();
    assertThat(lowRank[0][6]).isNaN();
    assertThat(run.err()).contains("in 1 row (5)", "in 1 column (7)");
    assertThat(Rpca.summary(out).get("missing").asInt()).isEqualTo(rows + columns - 1 + 2);
  }

  @Test
  void aGrayMaskHidesEveryChannelOfColourFrames() throws IOException {
    Path mask = gray(scratch.path("mask.png"), 5, 3, (x, y) -> x == 1 && y == 2 ? 0 : 255);
    String flags = "--color --solver admip --max-iter 1 --write none --observed " + mask;
    Path image = resource("image/rgb_5.png");
    decompose(image, flags + " --resize 2x2").expectRefusal("--resize", "--observed");
    assertThat(decompose(image, flags).expect(3).err()).contains("3 rows (pixel x=1 y=2, ");
    assertThat(Rpca.summary(out).get("missing").asInt()).isEqualTo(3);
  }

  @Test
  void refusesBadFilesAndLeavesNothingBehind() throws IOException {
    decompose(scratch.path("absent"), "").expectRefusal("absent", "no such file");
    decompose("nowhere:///b.npy", "").expectRefusal("nowhere:///b.npy", "scheme");
    decompose(Files.createDirectory(scratch.path("empty")), "").expectRefusal("empty", "no files");
    decompose(scratch.file("a.avi", ""), "").expectRefusal("a.avi", "is empty");
    decompose(scratch.file("a.docx", "words"), "").expectRefusal("a.docx", ".npy", ".mp4");

    gray(scratch.path("sizes/1.png"), 4, 4, (x, y) -> x);
    Path second = gray(scratch.path("sizes/2.png"), 4, 5, (x, y) -> x);
    decompose(scratch.path("sizes"), "").expectRefusal("2.png is 4x5");
    Files.write(second, Arrays.copyOf(Files.readAllBytes(second), 45));
    decompose(scratch.path("sizes"), "--resize 4x4").expectRefusal("2.png", "cut short");
    byte[] video = Files.readAllBytes(resource("video/sound.avi"));
    decompose(scratch.file("half.avi", Arrays.copyOf(video, video.length * 3 / 4)), "")
        .expectRefusal("half.avi", "cut short");

    double infinity = Double.POSITIVE_INFINITY;
    decompose(npy("tall", new double[][] {{1, 2}, {3, 4}, {5, -infinity}}), "")
        .expectRefusal("tall.npy", "row 3, column 2", "infinite");
    Path wide = npy("wide", new double[][] {{1, 2, infinity}, {3, 4, 5}});
    decompose(wide, "").expectRefusal("row 1, column 3", "infinite");
    decompose(npy("none", new double[][] {{NaN, 9}}), "--missing 9")
        .expectRefusal("none.npy", "every entry is missing");
    decompose(wide, "--observed " + scratch.path("tall.npy")).expectRefusal("is 3x2", "is 2x3");
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--solver magic | admip",
        "--solver auto --delta 1 | --delta does not apply to --solver auto",
        "--solver admip --delta 1 --noise 1 | --noise",
        "--solver admip --lambda -1 | above 0",
        "--max-iter 0 | at least 1",
        "--tol small | --tol",
        "--frames 1:2 | --frames does not apply",
        "--frames 5:2 | A:B",
        "--resize 0x4 | 320x240",
        "--write mask | --write mask does not apply",
        "--write none,sparse | none alone",
        "--colours | --colours"
      })
  void refusesBadFlags(String flags, String words) throws IOException {
    decompose(npy("in", new double[][] {{1}}), flags).expectRefusal(words);
    assertThat(out).doesNotExist();
  }

  private Rpca decompose(Object input, String flags) {
    Stream<String> words = Arrays.stream(flags.split(" ", -1)).filter(word -> !word.isEmpty());
    return Rpca.run(Stream.concat(Stream.of("decompose", input, "--out", out), words).toArray());
  }

  private double[][] part(String name) throws IOException {
    return scratch.read(new NpyFormat(OptionalInt.empty()), out.resolve(name + ".npy"));
  }

  private Path npy(String name, double[][] rows) throws IOException {
    String header =
        "{'descr': '>f8', 'fortran_order': False, 'shape': (%d, %d), }"
            .formatted(rows.length, rows[0].length);
    ByteBuffer bytes = ByteBuffer.allocate(128 + 8 * rows.length * rows[0].length);
    bytes.put("\u0093NUMPY\1\0v\0%-117s\n".formatted(header).getBytes(ISO_8859_1));
    Arrays.stream(rows).flatMapToDouble(Arrays::stream).forEach(bytes::putDouble);
    return scratch.file(name + ".npy", bytes.array());
  }
}
