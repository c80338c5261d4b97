package org.sparkrpca.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkrpca.jobs.io.frames.FrameFixtures.resource;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real HDFS, and a standalone master with two workers of which one also hosts the driver. */
class StandaloneIT {
  private static final String FLAGS = "--solver admip --tol 0.05 --resize 160x120";

  @TempDir private static Path scratch;
  private static AutoCloseable miniCluster;
  private static DistributedFileSystem hdfs;

  /** By reflection, so that only the profile "cluster" has to download the mini cluster. */
  @BeforeAll
  static void startHdfs() throws Exception {
    Configuration conf = new Configuration();
    conf.set("hdfs.minidfs.basedir", scratch.resolve("hdfs").toString());
    conf.set("dfs.replication", "1");
    Class<?> builder = Class.forName("org.apache.hadoop.hdfs.MiniDFSCluster$Builder");
    Object settings = builder.getConstructor(Configuration.class).newInstance(conf);
    miniCluster = (AutoCloseable) builder.getMethod("build").invoke(settings);
    hdfs = (DistributedFileSystem) FileSystem.get(conf);
    hdfs.copyFromLocalFile(local(resource("video/closed.mp4")), remote("clip.mp4"));
  }

  @AfterAll
  static void stopHdfs() throws Exception {
    miniCluster.close();
  }

  @Test
  void aJobWithNothingOnTheDriversDiskGivesTheEmbeddedResult() throws Exception {
    Path embedded = scratch.resolve("embedded");
    hdfs.copyFromLocalFile(local(Child.JAR), remote("spark-rpca.jar"));
    Path settings =
        Files.writeString(
            scratch.resolve("standalone.conf"),
            Files.readString(Child.ROOT.resolve("conf/standalone.conf"))
                + """
                spark.master.rest.enabled false
                spark.ui.enabled false
                spark.cores.max 2
                spark.executor.cores 1
                spark.executor.memory 1g
                spark.driver.memory 1g
                spark.driver.cores 1
                """);

    try (Child master = daemon("master.Master", settings, "--port 0")) {
      Rpca.run(Rpca.words("decompose", resource("video/closed.mp4"), FLAGS, "--out", embedded))
          .expect(0);
      master.await("ALIVE");
      String url = master.output().replaceAll("(?s).*master at (spark://\\S+).*", "$1");
      try (Child first = worker("first", settings, url);
          Child second = worker("second", settings, url)) {
        first.await("Successfully registered");
        second.await("Successfully registered");
        Object[] submit =
            Rpca.words(
                Child.ROOT.resolve("submit-scripts/submit-to-cluster"),
                url,
                settings,
                remote("spark-rpca.jar"),
                "decompose",
                remote("clip.mp4"),
                FLAGS,
                "--out",
                remote("out"),
                "--resume --checkpoint-dir",
                remote("saved"));
        try (Child client = new Child(scratch, 4, submit)) {
          client.expect(0);
        }
        assertThat(first.output()).contains("Asked to launch executor");
        assertThat(second.output()).contains("Asked to launch executor");
      }
    }

    assertThat(hdfs.exists(remote("out"))).as(driverOutput()).isTrue();
    assertThat(download("out")).isEqualTo(Outcome.of(embedded));
    assertThat(hdfs.listStatus(remote("saved"))).isEmpty();
  }

  @Test
  void aFullFileSystemGivesAClearErrorAndKeepsTheEarlierResult() throws IOException {
    Object[] command =
        Rpca.words(
            "decompose",
            remote("clip.mp4"),
            "--max-iter 1 --write mask --overwrite --out",
            remote("small"));
    Rpca.run(command).expect(3);
    Map<String, String> earlier = download("small");
    hdfs.setQuota(remote("small"), Long.MAX_VALUE, 1 << 20);

    assertThat(Rpca.run(command).expect(1).err()).contains("disk is full", remote("small") + "/");
    assertThat(download("small")).isEqualTo(earlier);
  }

  private static Child worker(String name, Path settings, String master) throws IOException {
    return daemon(
        "worker.Worker",
        settings,
        Rpca.words("--cores 2 --memory 3g --work-dir", scratch.resolve("work/" + name), master));
  }

  private static Child daemon(String type, Path settings, Object flags) throws IOException {
    return new Child(
        scratch,
        4,
        Rpca.words(
            Child.sparkHome(4).resolve("bin/spark-class"),
            "org.apache.spark.deploy." + type,
            "--host 127.0.0.1 --webui-port 0 --properties-file",
            settings,
            flags));
  }

  private static String driverOutput() throws IOException {
    try (Stream<Path> files = Files.walk(scratch.resolve("work"))) {
      return Files.readString(
          files
              .filter(file -> file.toString().matches(".*/driver-.*/stderr"))
              .findFirst()
              .orElseThrow());
    }
  }

  private static Map<String, String> download(String name) throws IOException {
    Path copy = Files.createTempDirectory(scratch, "copy").resolve(name);
    hdfs.copyToLocalFile(false, remote(name), local(copy), true);
    return Outcome.of(copy);
  }

  private static org.apache.hadoop.fs.Path remote(String name) {
    return hdfs.makeQualified(new org.apache.hadoop.fs.Path("/" + name));
  }

  private static org.apache.hadoop.fs.Path local(Path file) {
    return new org.apache.hadoop.fs.Path(file.toUri());
  }
}
