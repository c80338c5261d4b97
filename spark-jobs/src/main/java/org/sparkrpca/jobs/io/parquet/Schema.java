package org.sparkrpca.jobs.io.parquet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.io.table.Table;

/**
 * A table's columns: those of its first file, and then those of its partition. parquet-java's types
 * cannot be serialized, so each task that needs them reads that file's footer.
 */
final class Schema implements Table.LabelText {
  private final ParquetFile model;
  private final List<String> partition;
  private final int[] widths;
  private transient volatile @Nullable Loaded loaded;

  private record Loaded(MessageType written, List<Type> labels, Map<String, String> hints) {}

  /** Each column gives so many values: none if it is a label. */
  Schema(ParquetFile model, List<String> partition, int[] widths) {
    this.model = model;
    this.partition = partition;
    this.widths = widths;
  }

  int width(int column) {
    return widths[column];
  }

  /** The columns of the results: labels as they were, and the rest in doubles. */
  MessageType written() {
    return load().written;
  }

  Map<String, String> hints() {
    return load().hints;
  }

  @Override
  public String of(int labelColumn, ByteBuffer label) {
    return Tape.text(label, load().labels.get(labelColumn));
  }

  private Loaded load() {
    Loaded known = loaded;
    if (known != null) {
      return known;
    }
    FileMetaData file = model.footer().getFileMetaData();
    List<Type> fields = new ArrayList<>(file.getSchema().getFields());
    for (String name : partition) {
      fields.add(
          Types.optional(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(name));
    }
    List<Type> labels = new ArrayList<>();
    Set<String> doubles = new HashSet<>();
    Set<String> lists = new HashSet<>();
    for (int column = 0; column < widths.length; column++) {
      Type type = fields.get(column);
      if (widths[column] == 0) {
        labels.add(type);
      } else if (type.isPrimitive()) {
        fields.set(column, Types.optional(PrimitiveTypeName.DOUBLE).named(type.getName()));
        doubles.add(type.getName());
      } else if (!Vector.isSparks(type)) {
        fields.set(column, Vector.written(type));
        lists.add(type.getName());
      }
    }
    known =
        new Loaded(
            new MessageType(file.getSchema().getName(), fields),
            labels,
            new Hints(file.getKeyValueMetaData()).forResults(doubles, lists, partition));
    loaded = known;
    return known;
  }
}
