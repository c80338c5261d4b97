package org.sparkrpca.jobs.io.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.sparkrpca.jobs.io.Format;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Part;
import org.sparkrpca.jobs.io.Scratch;

class MatrixMarketFormatTest {
  private static final Format MTX = new MatrixMarketFormat();
  private static final String COORDINATE = "%%MatrixMarket matrix coordinate real general\n";

  @AutoClose private final Scratch scratch = new Scratch();

  @AfterProperty
  void cleanUp() {
    scratch.close();
  }

  @Property(tries = 60, seed = "6")
  void everyLayoutAndSymmetrySurvivesAnyCutAndComesBack(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    boolean array = random.nextBoolean();
    int mirror = random.nextInt(3) - 1;
    int rows = 1 + random.nextInt(9);
    int columns = mirror == 0 ? 1 + random.nextInt(9) : rows;
    double[][] expected = new double[rows][columns];
    List<String> lines = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      for (int i = mirror == 0 ? 0 : mirror > 0 ? j : j + 1; i < rows; i++) {
        if (array || random.nextBoolean()) {
          expected[i][j] = random.nextGaussian();
          if (mirror != 0) {
            expected[j][i] = mirror * expected[i][j];
          }
          lines.add((array ? "" : (i + 1) + " " + (j + 1) + "\t") + expected[i][j] + "\r\n");
        }
      }
    }
    String text =
        "%%%%MatrixMarket matrix %s real %s\n%% é\n\n%d %d %s\n%s"
            .formatted(
                array ? "array" : "coordinate",
                List.of("skew-symmetric", "general", "symmetric").get(mirror + 1),
                rows,
                columns,
                array ? "" : lines.size(),
                String.join("", lines));
    Input input =
        scratch.open(new MatrixMarketFormat(40 + random.nextInt(80)), scratch.file("a.mtx", text));
    assertThat(input.matrix().toArray()).isDeepEqualTo(expected);
    assertThat(scratch.read(MTX, scratch.write(input, Part.LOW_RANK).resolve("low-rank.mtx")))
        .isDeepEqualTo(expected);
  }

  @Test
  void repeatedEntriesAddUp() throws IOException {
    Path file =
        scratch.file("a.mtx", "%%MatrixMarket vector coordinate pattern general\n3 3\n3\n1\n3\n");
    assertThat(scratch.read(MTX, file)).isDeepEqualTo(new double[][] {{1}, {0}, {2}});
  }

  @Test
  void refusalsGiveThePlaceAndTheReason() throws IOException {
    assertThat(refusal(COORDINATE.replace("real", "complex") + "1 1 0\n"))
        .contains("a.mtx", "complex");
    assertThat(refusal(COORDINATE + "2 2 2\n1 1 5\n")).contains("declares 2 entries, but 1");
    assertThat(refusal(COORDINATE + "2 2 1\n1 3 5\n")).contains("line 3", "from 1 to 2");
    assertThat(refusal(COORDINATE + "2 2 1\n1 1 1,5\n")).contains("line 3", "1,5");
    assertThat(refusal(COORDINATE + "2000000 2000000 1\n1 1 1\n")).contains("limit");
    assertThat(refusal(COORDINATE + "900000 900000 1\n1 1 1\n"))
        .contains("needs at least 9720.0 GB");
  }

  private String refusal(String text) throws IOException {
    return scratch.refusal(MTX, scratch.file("a.mtx", text));
  }

  @Property(tries = 1000, seed = "7")
  void aDamagedFileIsReadOrRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String whole =
        random.nextBoolean()
            ? COORDINATE + "% c\n3 4 3\n1 1 1.5\n3 4 -2e3\n2 2 7\n"
            : "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1.5\n2\n3\n";
    // Half of the time the banner is spared, so that the damage reaches what follows it.
    int spared = random.nextBoolean() ? 0 : whole.indexOf('\n') + 1;
    byte[] rest = Scratch.damaged(whole.substring(spared).getBytes(UTF_8), 100, random);
    byte[] text = (whole.substring(0, spared) + new String(rest, ISO_8859_1)).getBytes(ISO_8859_1);
    scratch.readOrRefuse(MTX, scratch.file("a.mtx", text));
  }
}
