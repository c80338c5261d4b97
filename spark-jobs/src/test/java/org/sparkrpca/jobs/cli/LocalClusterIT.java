package org.sparkrpca.jobs.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.resource;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkrpca.jobs.io.Scratch;
import org.sparkrpca.jobs.io.parquet.ParquetFormat;
import org.sparkrpca.jobs.io.table.TableOptions;
import org.sparkrpca.testing.LocalSpark;

/** The application jar under the real spark-submit, with two executors in their own processes. */
class LocalClusterIT {
  private static final String MASTER = "local-cluster[2,1,2048]";

  /** The input and the flags of each job, by the name of its output folder. */
  private static final Map<String, Object[]> JOBS = new LinkedHashMap<>();

  @TempDir private static Path shared;
  @TempDir private Path scratch;

  @BeforeAll
  static void solveOnTwoCores() throws IOException {
    Path problem = shared.resolve("problem");
    Rpca.run(Rpca.words("generate --rows 32768 --columns 64 --rank 2 --out", problem)).expect(0);
    writeTables(shared.resolve("table.csv"), shared.resolve("table.parquet"));
    JOBS.put("video", Rpca.words(resource("video/closed.mp4"), "--solver admip --tol 0.05"));
    JOBS.put("csv", Rpca.words(shared.resolve("table.csv"), "--tol 0.9"));
    JOBS.put("parquet", Rpca.words(shared.resolve("table.parquet"), "--solver iadm --tol 0.05"));
    JOBS.put(
        "matrix",
        Rpca.words(
            problem.resolve("data.npy"),
            "--solver admip --noise 0.01 --tol 0.01 --svd power --seed 7 --write low-rank,sparse"));
    for (String job : JOBS.keySet()) {
      Rpca.run(command(job, shared)).expect(0);
    }
  }

  @Test
  void oneCoreGivesTheBitsOfTwo() throws IOException {
    SparkConf conf = LocalSpark.context().getConf().setMaster("local[1]");
    LocalSpark.context().stop();
    try (JavaSparkContext oneCore = new JavaSparkContext(conf)) {
      Rpca.run(command("matrix", scratch)).expect(0);
      assertThat(LocalSpark.context().master()).isEqualTo("local[1]");
    }
    assertSameBits("matrix");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void twoExecutorsGiveThemTooOnEitherSpark(int version) throws Exception {
    List<Object> submit = new ArrayList<>();
    submit.add(Child.sparkHome(version).resolve("bin/spark-submit"));
    submit.addAll(
        List.of(
            Rpca.words(
                "--master " + MASTER + " --conf spark.ui.enabled=false",
                "--conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max=2",
                "--class " + Batch.class.getName() + " --jars",
                batchJar(),
                Child.JAR)));
    JOBS.keySet().forEach(job -> submit.add(lines(command(job, scratch))));
    // Each process has its own working folder, so this names a place that only the driver sees.
    submit.add(lines(Rpca.words("generate --out /proc/self/cwd/unshared")));

    String output;
    try (Child driver = new Child(scratch, version, submit.toArray())) {
      output = driver.expect(0);
    }

    assertThat(output.lines().filter(line -> line.startsWith("exit code")))
        .as(output)
        .map(line -> line.substring("exit code ".length()))
        .containsExactly("0", "0", "0", "0", "2");
    assertThat(output).contains("Spark " + version + ".", "which the executors do not see");
    for (String job : List.of("video", "csv", "matrix")) {
      assertSameBits(job);
    }
    // A Parquet file names the version of the library that wrote it.
    try (Scratch reader = new Scratch()) {
      ParquetFormat format = new ParquetFormat(TableOptions.DEFAULTS);
      assertThat(reader.read(format, scratch.resolve("parquet/low-rank.parquet")))
          .isDeepEqualTo(reader.read(format, shared.resolve("parquet/low-rank.parquet")));
    }
  }

  @ParameterizedTest(name = "with checkpoints: {0}")
  @ValueSource(booleans = {false, true})
  void aKilledExecutorCostsARecomputation(boolean saving) throws Exception {
    Object[] command =
        Rpca.words(
            Child.ROOT.resolve("submit-scripts/rpca"),
            command("matrix", scratch),
            "--master " + MASTER + " --conf spark.ui.enabled=false",
            "--conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max=2",
            saving ? Rpca.words("--checkpoint-every 3 --checkpoint-dir", scratch) : "");
    try (Child driver = new Child(scratch, saving ? 3 : 4, command)) {
      driver.await("iteration    4");
      List<ProcessHandle> executors =
          driver
              .handle()
              .children()
              .filter(child -> child.info().command().orElse("").endsWith("java"))
              .toList();
      assertThat(executors).hasSize(2);
      executors.get(0).destroyForcibly();

      assertThat(driver.expect(0)).doesNotContain("Warning");
      assertThat(driver.log()).contains("Lost executor", "Cached panels were lost");
    }
    assertSameBits("matrix");
  }

  private void assertSameBits(String job) throws IOException {
    assertThat(Outcome.of(scratch.resolve(job))).isEqualTo(Outcome.of(shared.resolve(job)));
    assertThat(Rpca.summary(scratch.resolve(job)).get("blas").asText()).contains("native");
  }

  private static Object[] command(String job, Path parent) {
    return Rpca.words("decompose", JOBS.get(job), "--out", parent.resolve(job));
  }

  private static String lines(Object[] words) {
    return Arrays.stream(words).map(String::valueOf).collect(joining("\n"));
  }

  private Path batchJar() throws IOException {
    Path jar = scratch.resolve("batch.jar");
    String name = Batch.class.getName().replace('.', '/') + ".class";
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar));
        InputStream code = Batch.class.getResourceAsStream("/" + name)) {
      zip.putNextEntry(new ZipEntry(name));
      code.transferTo(zip);
    }
    return jar;
  }

  /** Three noisy multiples of one wave, with a spike in every fiftieth row. */
  private static void writeTables(Path csv, Path parquet) throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required binary site (STRING); required double a; optional double b;"
                + " required double c; }");
    StringBuilder text = new StringBuilder("site,a,b,c\n");
    Random random = new Random(1);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(parquet)).withType(schema).build()) {
      for (int row = 0; row < 200; row++) {
        Group group = new SimpleGroup(schema).append("site", "s" + row);
        text.append('s').append(row);
        for (int column = 1; column <= 3; column++) {
          double spike = row % 50 == column ? 9 : 0;
          double value = column * Math.sin(row / 9.0) + 0.01 * random.nextGaussian() + spike;
          group.add(column, value);
          text.append(',').append(value);
        }
        writer.write(group);
        text.append('\n');
      }
    }
    Files.writeString(csv, text);
  }
}
