package org.sparkrpca.jobs.io.array;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.sparkrpca.jobs.io.array.Mat5Stream.MI_DOUBLE;
import static org.sparkrpca.jobs.io.array.Mat5Stream.MI_INT32;
import static org.sparkrpca.jobs.io.array.Mat5Stream.MI_INT8;
import static org.sparkrpca.jobs.io.array.Mat5Stream.MI_MATRIX;
import static org.sparkrpca.jobs.io.array.Mat5Stream.MI_SINGLE;
import static org.sparkrpca.jobs.io.array.Mat5Stream.MI_UINT32;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.JoinedFile;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Panel;
import org.sparkrpca.linalg.panel.Panels;

/**
 * Writes a level 5 file with one uncompressed variable. That is a short header and then the
 * entries, so the executors can write them in pieces.
 */
record Mat5Writer(String variable) implements ArrayWriter {
  /** A variable holds less than 2 GB, its header included. */
  static final long MOST_ENTRIES = (Integer.MAX_VALUE - 1024) / Double.BYTES;

  // The numbers of the array classes.
  private static final int MX_DOUBLE = 6;
  private static final int MX_SINGLE = 7;

  @Override
  public void write(
      Destination destination, String stem, Matrix matrix, Unfolding unfolding, boolean single)
      throws IOException {
    int bytes = Math.toIntExact(matrix.layout().entries() * (single ? Float.BYTES : Double.BYTES));
    Panels<Panel> entries = unfolding.inFileOrder(matrix, true);
    int last = entries.count() - 1;
    JoinedFile.write(
        destination,
        stem + ".mat",
        header(unfolding.shape(), single, bytes),
        entries,
        (index, panel, out) -> {
          ArrayWriter.encode(panel, single, out);
          out.write(new byte[index == last ? padding(bytes) : 0]);
        });
  }

  private byte[] header(int[] shape, boolean single, int bytes) {
    byte[] name = (variable.matches("[A-Za-z]\\w{0,62}") ? variable : "x").getBytes(US_ASCII);
    ByteBuffer out = ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN);
    out.put("%-116s".formatted("MATLAB 5.0 MAT-file, written by spark-rpca").getBytes(US_ASCII));
    out.putLong(0).putShort((short) 0x0100).put("IM".getBytes(US_ASCII));
    int start = out.putInt(MI_MATRIX).putInt(0).position();
    out.putInt(MI_UINT32).putInt(8).putInt(single ? MX_SINGLE : MX_DOUBLE).putInt(0);
    out.putInt(MI_INT32).putInt(Integer.BYTES * shape.length);
    Arrays.stream(shape).forEach(out::putInt);
    out.put(new byte[padding(out.position())]);
    out.putInt(MI_INT8).putInt(name.length).put(name).put(new byte[padding(name.length)]);
    out.putInt(single ? MI_SINGLE : MI_DOUBLE).putInt(bytes);
    out.putInt(start - Integer.BYTES, out.position() - start + bytes + padding(bytes));
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Every element ends on a multiple of 8 bytes. */
  private static int padding(int bytes) {
    return Math.floorMod(-bytes, 8);
  }
}
