package org.sparkrpca.jobs.io.array;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.sparkrpca.jobs.io.Format;
import org.sparkrpca.jobs.io.Input;
import org.sparkrpca.jobs.io.Part;
import org.sparkrpca.jobs.io.Scratch;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Sinks;

class MatFormatTest {
  @AutoClose private final Scratch scratch = new Scratch();

  @AfterProperty
  void cleanUp() {
    scratch.close();
  }

  private static Format mat(String variable) {
    return new MatFormat(variable, OptionalInt.empty());
  }

  private static byte[] level5(int compression, boolean second) throws IOException {
    var data = Mat5.newMatrix(2, 3, MatlabType.Int16);
    IntStream.range(0, 6).forEach(i -> data.setLong(i, -i));
    var file =
        Mat5.newMatFile()
            .addArray("n", Mat5.newScalar(3))
            .addArray("data", data)
            .addArray("z", Mat5.newComplex(2, 2))
            .addArray("note", Mat5.newString("hello"))
            .addArray("c", Mat5.newCell(1, 2));

    if (second) {
      file.addArray("other", Mat5.newMatrix(2, 2));
    }
    ByteBuffer bytes = ByteBuffer.allocate(4096);
    Mat5.newWriter(Sinks.wrap(bytes)).setDeflateLevel(compression).writeMat(file);
    // The header's text has the date.
    Arrays.fill(bytes.array(), 20, 116, (byte) ' ');
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  @Test
  void theOnlyMatrixIsChosen() throws IOException {
    Input input = scratch.open(mat(null), scratch.file("a.mat", level5(6, false)));
    assertThat(input.matrix().toArray()).isDeepEqualTo(new double[][] {{0, -2, -4}, {-1, -3, -5}});
    assertThat(input.notes()).singleElement().asString().contains("n (1 x 1 double)", "--variable");
    Path written = scratch.write(input, Part.SPARSE).resolve("sparse.mat");
    assertThat(Mat5.readFromFile(written.toFile()).getMatrix("data").getDouble(1, 2)).isEqualTo(5);
  }

  @Test
  void refusalsGiveTheReason() throws IOException {
    Path file = scratch.file("a.mat", level5(6, true));
    assertThat(scratch.refusal(mat(null), file)).contains("several", "data (2 x 3 int16)", "other");
    assertThat(scratch.refusal(mat("z"), file)).contains("complex numbers");
    assertThat(scratch.refusal(mat("note"), file)).contains("text");
    assertThat(scratch.refusal(mat("c"), file)).contains("cell array");
    assertThat(scratch.refusal(mat("x"), file)).contains("no variable x");
    assertThat(scratch.refusal(mat(null), scratch.file("a.mat", "# Created by Octave")))
        .contains("-v7");
  }

  @Property(tries = 1000, seed = "8")
  void aDamagedFileIsReadOrRefused(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] whole = level5(random.nextInt(2) * 6, false);
    scratch.readOrRefuse(
        mat(null), scratch.file("a.mat", Scratch.damaged(whole, whole.length, random)));
  }
}
