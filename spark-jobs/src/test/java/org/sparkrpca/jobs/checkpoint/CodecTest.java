package org.sparkrpca.jobs.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Precision;

class CodecTest {
  private static final class Tally implements Serializable {
    private final long[][] counts;
    private final boolean[] seen = {true, false};

    Tally(long[][] counts) {
      this.counts = counts;
    }

    long[][] counts() {
      return seen[0] ? counts : null;
    }
  }

  @Test
  void valuesComeBackExactly() throws IOException {
    List<Object> values =
        Arrays.asList(
            null,
            true,
            (byte) -1,
            (short) -2,
            3,
            Long.MIN_VALUE,
            -0f,
            Double.MIN_VALUE,
            "σ₁",
            Precision.FLOAT,
            new Random(1).doubles(20_000).toArray(),
            new Panel.Floats(1, 2, new float[] {0.1f, Float.POSITIVE_INFINITY}),
            List.of(new Panel.Bytes(0, 3, new byte[0])));
    assertThat(decode(encode(values))).usingRecursiveComparison().isEqualTo(values);

    long[][] counts = {{1}, {}, {2, 3}};
    assertThat(((Tally) decode(encode(new Tally(counts)))).counts()).isDeepEqualTo(counts);
  }

  @Test
  void theBytesAreThoseOfFormatOne() throws IOException {
    assertThat(HexFormat.of().formatHex(encode(List.of(new double[] {1}, "a"))))
        .isEqualTo("0400000002" + "0244000000013ff0000000000000" + "030000000161");
  }

  @Test
  void foreignTypesAreNeitherWrittenNorMade() throws IOException {
    for (Object foreign : List.of(Map.of(), DayOfWeek.MONDAY)) {
      assertThatThrownBy(() -> encode(foreign)).hasMessageContaining("cannot hold");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeByte(encode(new Tally(null))[0]);
    out.writeUTF(Date.class.getName());
    out.writeInt(0);
    assertThatThrownBy(() -> decode(bytes.toByteArray()))
        .hasRootCauseMessage("A checkpoint cannot hold a java.util.Date");
  }

  private static byte[] encode(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Codec.write(value, new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private static Object decode(byte[] bytes) throws IOException {
    return Codec.read(new DataInputStream(new ByteArrayInputStream(bytes)));
  }
}
