package org.sparkrpca.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where Spark runs, and with which settings. */
final class SparkOptions {
  private static final String LOOPBACK = "127.0.0.1";

  @Option(
      names = "--master",
      paramLabel = "URL",
      order = 900,
      description = "Spark's master. Without it Spark runs embedded, on all cores.")
  private @Nullable String master;

  @Option(names = "--conf", paramLabel = "K=V", order = 901, description = "A Spark setting.")
  private Map<String, String> settings = new LinkedHashMap<>();

  /** The flags win over spark-submit's settings, and those over conf/embedded.conf. */
  SparkConf configuration(String application) throws IOException {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", application);
    settings.forEach(conf::set);
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    if (conf.get("spark.master").matches("local(\\[.*])?")) {
      Properties embedded = embeddedSettings();
      for (String key : embedded.stringPropertyNames()) {
        conf.setIfMissing(key, embedded.getProperty(key).strip());
      }
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK)
          .setIfMissing("spark.ui.enabled", "false");
    }
    return conf;
  }

  private static Properties embeddedSettings() throws IOException {
    Properties properties = new Properties();
    String file = System.getProperty("rpca.embedded.conf");
    if (file != null) {
      try (Reader reader = Files.newBufferedReader(Path.of(file), UTF_8)) {
        properties.load(reader);
      }
    }
    return properties;
  }
}
