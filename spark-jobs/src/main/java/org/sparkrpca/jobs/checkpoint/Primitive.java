package org.sparkrpca.jobs.checkpoint;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Primitive values and arrays as bytes, for the {@link Codec}. */
enum Primitive {
  BOOLEAN(boolean.class, 1),
  BYTE(byte.class, 1),
  SHORT(short.class, 2),
  INT(int.class, 4),
  LONG(long.class, 8),
  FLOAT(float.class, 4),
  DOUBLE(double.class, 8);

  /** So many elements are converted at a time, so that a panel is never held twice. */
  private static final int CHUNK = 8192;

  private final Class<?> type;
  private final Class<?> boxed;
  private final int bytes;

  Primitive(Class<?> type, int bytes) {
    this.type = type;
    this.bytes = bytes;
    boxed = MethodType.methodType(type).wrap().returnType();
  }

  static boolean isBoxed(Object value) {
    return Arrays.stream(values()).anyMatch(kind -> kind.boxed == value.getClass());
  }

  static void writeBoxed(Object value, DataOutput out) throws IOException {
    Object array = Array.newInstance(of(value.getClass()).type, 1);
    Array.set(array, 0, value);
    writeArray(array, out);
  }

  static Object readBoxed(DataInput in) throws IOException {
    return Array.get(readArray(in), 0);
  }

  static void writeArray(Object array, DataOutput out) throws IOException {
    Primitive kind = of(array.getClass().getComponentType());
    int length = Array.getLength(array);
    out.writeByte(kind.letter());
    out.writeInt(length);
    byte[] chunk = new byte[Math.min(length, CHUNK) * kind.bytes];
    for (int from = 0, count; from < length; from += count) {
      count = Math.min(CHUNK, length - from);
      kind.put(array, from, count, ByteBuffer.wrap(chunk));
      out.write(chunk, 0, count * kind.bytes);
    }
  }

  static Object readArray(DataInput in) throws IOException {
    byte letter = in.readByte();
    Primitive kind =
        Arrays.stream(values()).filter(k -> k.letter() == letter).findFirst().orElseThrow();
    int length = in.readInt();
    Object array = Array.newInstance(kind.type, length);
    byte[] chunk = new byte[Math.min(length, CHUNK) * kind.bytes];
    for (int from = 0, count; from < length; from += count) {
      count = Math.min(CHUNK, length - from);
      in.readFully(chunk, 0, count * kind.bytes);
      kind.get(ByteBuffer.wrap(chunk), array, from, count);
    }
    return array;
  }

  private static Primitive of(Class<?> type) {
    return Arrays.stream(values())
        .filter(kind -> kind.type == type || kind.boxed == type)
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("A checkpoint cannot hold a " + type));
  }

  /** The JVM's own letter for the type. */
  private char letter() {
    return type.descriptorString().charAt(0);
  }

  private void put(Object array, int from, int count, ByteBuffer target) {
    switch (this) {
      case BOOLEAN -> {
        for (int i = 0; i < count; i++) {
          target.put((byte) (((boolean[]) array)[from + i] ? 1 : 0));
        }
      }
      case BYTE -> target.put((byte[]) array, from, count);
      case SHORT -> target.asShortBuffer().put((short[]) array, from, count);
      case INT -> target.asIntBuffer().put((int[]) array, from, count);
      case LONG -> target.asLongBuffer().put((long[]) array, from, count);
      case FLOAT -> target.asFloatBuffer().put((float[]) array, from, count);
      case DOUBLE -> target.asDoubleBuffer().put((double[]) array, from, count);
    }
  }

  private void get(ByteBuffer source, Object array, int from, int count) {
    switch (this) {
      case BOOLEAN -> {
        for (int i = 0; i < count; i++) {
          ((boolean[]) array)[from + i] = source.get() != 0;
        }
      }
      case BYTE -> source.get((byte[]) array, from, count);
      case SHORT -> source.asShortBuffer().get((short[]) array, from, count);
      case INT -> source.asIntBuffer().get((int[]) array, from, count);
      case LONG -> source.asLongBuffer().get((long[]) array, from, count);
      case FLOAT -> source.asFloatBuffer().get((float[]) array, from, count);
      case DOUBLE -> source.asDoubleBuffer().get((double[]) array, from, count);
    }
  }
}
