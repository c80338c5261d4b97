package org.sparkrpca.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sparkrpca.jobs.io.Scratch;
import org.sparkrpca.testing.LocalSpark;
import org.sparkrpca.testing.RealData;

/** Tables and arrays through the whole of {@code decompose}. */
class DecomposeTablesTest {
  @AutoClose private final Scratch scratch = new Scratch();
  private final StringWriter printed = new StringWriter();

  private int decompose(Path input, String flags) {
    LocalSpark.context();
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "decompose",
                input.toString(),
                "--overwrite",
                "--out",
                scratch.path("out").toString()));
    arguments.addAll(List.of(flags.split(" ", -1)));
    PrintWriter both = new PrintWriter(printed, true);
    return Main.run(both, both, arguments.toArray(String[]::new));
  }

  private List<String[]> cells(String name) throws IOException {
    return Files.readAllLines(scratch.path("out/" + name)).stream()
        .map(line -> line.split(",", -1))
        .toList();
  }

  @Test
  void aSingleTwoIsTakenOutOfOnes() throws IOException {
    String ones = "1,1,1,1,1,1,1,1,1,1\n";
    Path file = scratch.file("ones.csv", ones + ones + "1,1,1,2,1,1,1,1,1,1\n" + ones + ones);
    assertThat(decompose(file, "--solver admip")).as("%s", printed).isZero();
    assertThat(cells("low-rank.csv").stream().flatMap(Arrays::stream).map(Double::valueOf))
        .hasSize(50)
        .allSatisfy(value -> assertThat(value).isCloseTo(1, within(1e-3)));
    assertThat(cells("anomalies.csv").get(1)).startsWith("3", "", "4", "2");
  }

  @Test
  @Tag("slow")
  void aSeriesNeedNotFillItsLastPeriod() throws IOException {
    double[] week = {10, 12, 13, 12, 14, 6, 5};
    StringBuilder text = new StringBuilder("when,sales\n");
    for (int i = 0; i < 227; i++) {
      text.append("d" + i + "," + (week[i % 7] + (i == 100 ? 9 : 0)) + "\n");
    }
    assertThat(decompose(scratch.file("s.csv", text.toString()), "--period 7"))
        .as("%s", printed)
        .isZero();
    List<String[]> lowRank = cells("low-rank.csv");
    assertThat(lowRank).hasSize(228);
    for (int i = 0; i < 227; i++) {
      assertThat(lowRank.get(i + 1)[0]).isEqualTo("d" + i);
      assertThat(Double.parseDouble(lowRank.get(i + 1)[1])).isCloseTo(week[i % 7], within(0.1));
    }
    assertThat(cells("anomalies.csv").get(1)).startsWith("101", "d100", "sales", "22");
  }

  @Test
  @Tag("slow")
  void seriesThatStartAtDifferentTimesAreFilledIn() throws IOException {
    StringBuilder text = new StringBuilder("t,sensor,v\n");
    for (int sensor = 11; sensor >= 0; sensor--) {
      for (int t = sensor < 8 ? 0 : 3 * (sensor - 7); t < 80; t++) {
        text.append(
            t + "," + sensor + "," + (level(t, sensor) + (t == 50 && sensor == 3 ? 20 : 0)) + "\n");
      }
    }
    assertThat(decompose(scratch.file("l.csv", text.toString()), "--long t,sensor,v"))
        .as("%s", printed)
        .isZero();
    assertThat(cells("low-rank-absent.csv").stream().skip(1))
        .hasSize(3 + 6 + 9 + 12)
        .allSatisfy(
            cell ->
                assertThat(Double.parseDouble(cell[2]))
                    .isCloseTo(
                        level(Integer.parseInt(cell[0]), Integer.parseInt(cell[1])), within(0.5)));
    assertThat(cells("anomalies.csv").get(1)).containsSequence("50", "3");
  }

  private static double level(int t, int sensor) {
    return (3 + Math.sin(t / 4.0)) * (2 + sensor % 3 / 2.0);
  }

  @Test
  @Tag("slow")
  void realTablesAndClipsDecomposeAsTheyStand() {
    Map<String, String> understood =
        Map.of(
            "tables/AirQualityUCI.csv", "9357 rows of 13 numeric columns; labels: Date, Time",
            "tables/nyc_taxi.csv", "10320 rows of 1 numeric column; labels: timestamp",
            "tables/hangzhou-metro.mat", "80 x 25 x 108",
            "i2r/airport_r.mat", "176x144",
            "i2r/airport_mask_r.mat", "176x144",
            "i2r/Hall.mat", "frames 1 to 100",
            "i2r/Escalator.mat", "frames 1 to 200",
            "i2r/ShoppingMall.mat", "frames 1 to 50",
            "i2r/Lobby.mat", "Ori_H, 128 x 160 x 90");
    understood.forEach(
        (name, description) -> {
          printed.getBuffer().setLength(0);
          String flags =
              "--solver admip --max-iter 2 --write none"
                  + (name.contains("AirQ") ? " --missing -200" : "");
          assertThat(decompose(RealData.path(name), flags)).as("%s", printed).isIn(0, 3);
          assertThat(printed.toString()).contains(description);
        });
  }
}
