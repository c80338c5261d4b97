package org.sparkrpca.jobs.io.parquet;

import java.util.List;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.MessageType;

/** A converter of a group: those of its fields, and what to do before and after them. */
final class Group extends GroupConverter {
  private final Runnable start;
  private final List<? extends Converter> fields;
  private final Runnable end;

  Group(Runnable start, List<? extends Converter> fields, Runnable end) {
    this.start = start;
    this.fields = fields;
    this.end = end;
  }

  Group(Runnable start, List<? extends Converter> fields) {
    this(start, fields, () -> {});
  }

  /** Reads the records of a row group, which has been read with the given schema, into this. */
  RecordReader<Group> reader(MessageType schema, FileMetaData file, PageReadStore pages) {
    return new ColumnIOFactory(file.getCreatedBy())
        .getColumnIO(schema, file.getSchema())
        .getRecordReader(
            pages,
            new RecordMaterializer<>() {
              @Override
              public Group getCurrentRecord() {
                return Group.this;
              }

              @Override
              public GroupConverter getRootConverter() {
                return Group.this;
              }
            });
  }

  @Override
  public Converter getConverter(int field) {
    return fields.get(field);
  }

  @Override
  public void start() {
    start.run();
  }

  @Override
  public void end() {
    end.run();
  }
}
