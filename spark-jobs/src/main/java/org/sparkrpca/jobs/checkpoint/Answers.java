package org.sparkrpca.jobs.checkpoint;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.sparkrpca.jobs.checkpoint.Manifest.Segment;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.FullDiskException;

/**
 * The answers of a solve's passes: first the recorded ones are read, and then new ones are added.
 * They stream to and from files, since Gram matrices would add up to more than the driver holds.
 */
final class Answers implements Closeable {
  private final CheckpointFolder folder;
  private final Destination files;
  private final List<Segment> segments;
  private final int recordedSegments;

  private int segmentsRead;
  private ValueFile.@Nullable Reader reader;
  private @Nullable OutputStream stream;
  private ValueFile.@Nullable Writer writer;

  /** How many answers have passed through the open reader or writer. */
  private int position;

  Answers(CheckpointFolder folder, List<Segment> recorded) {
    this.folder = folder;
    files = folder.files();
    segments = new ArrayList<>(recorded);
    recordedSegments = recorded.size();
  }

  boolean hasRecorded() {
    return segmentsRead < recordedSegments;
  }

  Object nextRecorded() throws IOException {
    Segment segment = segments.get(segmentsRead);
    if (reader == null) {
      reader = new ValueFile.Reader(files.storage(), files.path(segment.file()));
    }
    Object answer = reader.next();
    if (++position == segment.answers()) {
      reader.finish();
      close();
      segmentsRead++;
    }
    return answer;
  }

  void add(Object answer) throws IOException {
    try {
      if (writer == null) {
        stream = files.create(openName());
        writer = new ValueFile.Writer(stream);
      }
      writer.add(answer);
      position++;
    } catch (IOException e) {
      throw FullDiskException.ifSo(files.path(openName()), e);
    }
  }

  /** Completes the open file, and returns all that hold the answers so far. */
  List<Segment> flush() throws IOException {
    if (writer != null) {
      try (OutputStream closing = requireNonNull(stream)) {
        writer.finish();
      } catch (IOException e) {
        throw FullDiskException.ifSo(files.path(openName()), e);
      }
      segments.add(new Segment(openName(), position));
      close();
    }
    return List.copyOf(segments);
  }

  /** Abandons what has not been flushed. */
  @Override
  public void close() {
    IOUtils.closeStream(reader);
    IOUtils.closeStream(stream);
    reader = null;
    stream = null;
    writer = null;
    position = 0;
  }

  private String openName() {
    return folder.newName("journal-", segments.size());
  }
}
