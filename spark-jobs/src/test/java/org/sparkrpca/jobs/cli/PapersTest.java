package org.sparkrpca.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkrpca.testing.Reference.distance;
import static org.sparkrpca.testing.Reference.matrix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkrpca.jobs.io.Scratch;
import org.sparkrpca.jobs.io.array.NpyFormat;
import org.sparkrpca.testing.RealData;

/** The commands that redo the papers' work. */
class PapersTest {
  @TempDir Path folder;

  private Rpca run(String command, Object... more) {
    Object[] words = command.split(" ", -1);
    return Rpca.run(Stream.of(words, more).flatMap(Arrays::stream).toArray());
  }

  @Test
  void aGeneratedProblemIsSolvedToTheTruthBesideIt() throws IOException {
    Path problem = folder.resolve("problem");
    Path answer = folder.resolve("answer");
    run("generate --rows 90 --columns 140 --rank 3 --sampling 0.9 --out", problem).expect(0);
    run("decompose --solver ialm --growth 1.3 --out", answer, problem.resolve("data.npy"))
        .expect(0);

    try (Scratch files = new Scratch()) {
      NpyFormat npy = new NpyFormat(OptionalInt.empty());
      for (String part : new String[] {"low-rank.npy", "sparse.npy"}) {
        RealMatrix truth = matrix(files.read(npy, problem.resolve(part)));
        assertThat(distance(files.read(npy, answer.resolve(part)), truth))
            .isLessThan(1e-4 * truth.getFrobeniusNorm());
      }
    }
    assertThat(Rpca.summary(answer).get("solver").asText()).isEqualTo("iadm");
    assertThat(Rpca.summary(answer).at("/parameters/growth").asDouble()).isEqualTo(1.3);
  }

  @Test
  void whatCannotBeDoneIsRefusedWithARemedy() {
    Path problem = folder.resolve("problem");
    run("generate --rows 10 --rank 11 --out", problem).expectRefusal("rank", "[1, 10]", "11");
    run("generate --rows 10 --columns 5 --out", problem).expect(0);
    run(
            "decompose --solver iadm --delta 1 --out",
            folder.resolve("answer"),
            problem.resolve("data.npy"))
        .expectRefusal("iadm", "use admip");
    run("reproduce 9.9").expectRefusal("no table 9.9", "admip-4.2");
  }

  @Test
  @Tag("slow")
  void aTablePrintsThePapersFiguresBesideOurs() {
    String table = run("reproduce nsa-6.3 --n 100").expect(0).out();

    assertThat(table.lines().filter(line -> line.contains(" admip ")))
        .hasSize(8)
        .first()
        .asString()
        .containsPattern(
            "4.0e-04 \\d.\\de-0[34] \\| 1.7e-04 \\d.\\de-0[345] .* \\(paper: n = 500\\)");
  }

  @Test
  @Tag("slow")
  void denoisingColourVideoGainsEightDecibels() {
    String out =
        run(
                "reproduce damaged --color --impulses 0.2 --solver iadm --xi 0.0072 --write none --out",
                folder,
                RealData.path("bootstrap"))
            .expect(0)
            .out();

    Matcher psnr = Pattern.compile("damaged ([\\d.]+) dB, low-rank part ([\\d.]+) dB").matcher(out);
    assertThat(psnr.find()).as(out).isTrue();
    assertThat(Double.parseDouble(psnr.group(2)) - Double.parseDouble(psnr.group(1)))
        .isGreaterThanOrEqualTo(8);
  }
}
