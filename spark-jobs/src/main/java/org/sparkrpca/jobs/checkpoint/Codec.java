package org.sparkrpca.jobs.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objenesis.ObjenesisStd;

/**
 * Trees of plain data as bytes, exactly. A value is a tag byte and then:
 *
 * <pre>
 * null                   nothing
 * a primitive            an array of that one element
 * a primitive array      the elements' type, the length, their bytes, big-endian
 * a string               the length, UTF-8
 * a list                 the length, the values
 * another array          the elements' class name, the length, the values
 * an enum constant       the class name, its name
 * a record or an object  the class name, the values of its components, or of its fields by name
 * </pre>
 *
 * <p>The last two must be serializable types of this product. Reading creates no others.
 */
final class Codec {
  private static final int NULL = 0;
  private static final int PRIMITIVE = 1;
  private static final int PRIMITIVES = 2;
  private static final int STRING = 3;
  private static final int LIST = 4;
  private static final int ARRAY = 5;
  private static final int ENUM = 6;
  private static final int OBJECT = 7;

  private static final String OWN_PACKAGES = "org.sparkrpca.";

  private Codec() {}

  static void write(@Nullable Object value, DataOutput out) throws IOException {
    if (value == null) {
      out.writeByte(NULL);
    } else if (value instanceof String text) {
      byte[] bytes = text.getBytes(UTF_8);
      out.writeByte(STRING);
      out.writeInt(bytes.length);
      out.write(bytes);
    } else if (value instanceof List<?> list) {
      out.writeByte(LIST);
      writeAll(list, out);
    } else if (value instanceof Object[] array) {
      out.writeByte(ARRAY);
      out.writeUTF(array.getClass().getComponentType().getName());
      writeAll(Arrays.asList(array), out);
    } else if (value.getClass().isArray()) {
      out.writeByte(PRIMITIVES);
      Primitive.writeArray(value, out);
    } else if (Primitive.isBoxed(value)) {
      out.writeByte(PRIMITIVE);
      Primitive.writeBoxed(value, out);
    } else if (value instanceof Enum<?> constant) {
      out.writeByte(ENUM);
      out.writeUTF(own(constant.getDeclaringClass()).getName());
      out.writeUTF(constant.name());
    } else {
      writeObject(value, out);
    }
  }

  static @Nullable Object read(DataInput in) throws IOException {
    try {
      return switch (in.readByte()) {
        case NULL -> null;
        case PRIMITIVE -> Primitive.readBoxed(in);
        case PRIMITIVES -> Primitive.readArray(in);
        case STRING -> {
          byte[] bytes = new byte[in.readInt()];
          in.readFully(bytes);
          yield new String(bytes, UTF_8);
        }
        case LIST -> readAll(in);
        case ARRAY -> {
          Object[] empty = (Object[]) Array.newInstance(named(in.readUTF()), 0);
          yield readAll(in).toArray(empty);
        }
        case ENUM -> readConstant(own(named(in.readUTF())), in.readUTF());
        case OBJECT -> readObject(own(named(in.readUTF())), in);
        default -> throw new IllegalArgumentException("An unknown tag");
      };
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new IOException("The stored value is not one that this build writes", e);
    }
  }

  private static void writeAll(List<?> values, DataOutput out) throws IOException {
    out.writeInt(values.size());
    for (Object value : values) {
      write(value, out);
    }
  }

  private static List<@Nullable Object> readAll(DataInput in) throws IOException {
    List<@Nullable Object> values = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      values.add(read(in));
    }
    return values;
  }

  private static void writeObject(Object value, DataOutput out) throws IOException {
    out.writeByte(OBJECT);
    out.writeUTF(own(value.getClass()).getName());
    List<@Nullable Object> parts = new ArrayList<>();
    try {
      for (Field field : fieldsOf(value.getClass())) {
        parts.add(field.get(value));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    writeAll(parts, out);
  }

  private static Object readObject(Class<?> type, DataInput in)
      throws IOException, ReflectiveOperationException {
    List<Field> fields = fieldsOf(type);
    List<@Nullable Object> parts = readAll(in);
    if (type.isRecord()) {
      Constructor<?> canonical =
          type.getDeclaredConstructor(fields.stream().map(Field::getType).toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      return canonical.newInstance(parts.toArray());
    }
    Object value = new ObjenesisStd().newInstance(type);
    for (int i = 0; i < fields.size(); i++) {
      fields.get(i).set(value, parts.get(i));
    }
    return value;
  }

  private static Object readConstant(Class<?> type, String name) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> ((Enum<?>) constant).name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static List<Field> fieldsOf(Class<?> type) throws NoSuchFieldException {
    List<Field> fields = new ArrayList<>();
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        fields.add(type.getDeclaredField(component.getName()));
      }
    } else {
      Arrays.stream(type.getDeclaredFields())
          .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
          .sorted(Comparator.comparing(Field::getName))
          .forEach(fields::add);
    }
    fields.forEach(field -> field.setAccessible(true));
    return fields;
  }

  private static Class<?> named(String name) throws ClassNotFoundException {
    return Class.forName(name, false, Codec.class.getClassLoader());
  }

  private static Class<?> own(Class<?> type) {
    boolean plain =
        type.isRecord()
            || type.isEnum()
            || (type.getSuperclass() == Object.class && !type.isHidden());
    if (!plain
        || !type.getName().startsWith(OWN_PACKAGES)
        || !Serializable.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException("A checkpoint cannot hold a " + type.getName());
    }
    return type;
  }
}
