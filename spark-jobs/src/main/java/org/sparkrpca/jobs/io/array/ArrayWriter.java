package org.sparkrpca.jobs.io.array;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Panel;

/** Writes the array that a matrix unfolds. */
@FunctionalInterface
interface ArrayWriter {
  /**
   * Writes one file.
   *
   * @param stem the file's name without its extension
   * @param single whether 32 bits an entry are enough
   */
  void write(
      Destination destination, String stem, Matrix matrix, Unfolding unfolding, boolean single)
      throws IOException;

  /** Writes a panel's entries as little-endian floating-point numbers. */
  static void encode(Panel panel, boolean single, OutputStream out) throws IOException {
    int step = 1 << 13;
    double[] values = new double[step];
    ByteBuffer buffer = ByteBuffer.allocate(step * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    int entries = panel.rows() * panel.columns();
    for (int done = 0; done < entries; ) {
      int count = Math.min(step, entries - done);
      panel.read(done, count, values);
      if (single) {
        for (int i = 0; i < count; i++) {
          buffer.putFloat(i * Float.BYTES, (float) values[i]);
        }
      } else {
        buffer.asDoubleBuffer().put(values, 0, count);
      }
      out.write(buffer.array(), 0, count * (single ? Float.BYTES : Double.BYTES));
      done += count;
    }
  }
}
