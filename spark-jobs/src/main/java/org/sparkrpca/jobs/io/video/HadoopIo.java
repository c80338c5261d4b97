package org.sparkrpca.jobs.io.video;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXTERNAL;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FSDataInputStream;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Lets FFmpeg read a file of any Hadoop file system, without a local copy. */
final class HadoopIo implements AutoCloseable {
  private static final int BUFFER = 1 << 16;

  // JavaCPP allows only ten callbacks of a type, so all files share two and are told apart by key.
  private static final Map<Long, HadoopIo> OPEN = new ConcurrentHashMap<>();
  private static final Read READ = new Read();
  private static final Seek SEEK = new Seek();

  private final FSDataInputStream in;
  private final long length;
  private final byte[] chunk = new byte[BUFFER];
  private final Pointer key = av_malloc(1);
  private final AVIOContext context;
  private long position;
  private @Nullable IOException failure;

  HadoopIo(VideoFile file) throws IOException {
    in = file.storage().open(file.path());
    length = file.length();
    context =
        avio_alloc_context(new BytePointer(av_malloc(BUFFER)), BUFFER, 0, key, READ, null, SEEK);
    OPEN.put(key.address(), this);
  }

  AVIOContext context() {
    return context;
  }

  /** Throws what the file system threw, which FFmpeg would pass off as damage to the file. */
  void rethrow() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void close() throws IOException {
    OPEN.remove(key.address());
    av_free(context.buffer());
    avio_context_free(context);
    av_free(key);
    in.close();
  }

  private int read(BytePointer target, int size) {
    if (position >= length) {
      return AVERROR_EOF;
    }
    try {
      if (in.getPos() != position) {
        in.seek(position);
      }
      int count = in.read(chunk, 0, Math.min(size, BUFFER));
      if (count <= 0) {
        return AVERROR_EOF;
      }
      target.put(chunk, 0, count);
      position += count;
      return count;
    } catch (IOException e) {
      failure = e;
      return AVERROR_EXTERNAL;
    }
  }

  /** FFmpeg asks for the size or for an absolute position; it resolves relative ones itself. */
  private long seek(long offset, int whence) {
    int mode = whence & ~AVSEEK_FORCE;
    if (mode == AVSEEK_SIZE) {
      return length;
    } else if (mode != 0 || offset < 0) {
      return AVERROR_EXTERNAL;
    }
    position = offset;
    return position;
  }

  private static HadoopIo of(Pointer key) {
    return Objects.requireNonNull(OPEN.get(key.address()));
  }

  private static final class Read extends Read_packet_Pointer_BytePointer_int {
    @Override
    public int call(Pointer key, BytePointer target, int size) {
      return of(key).read(target, size);
    }
  }

  private static final class Seek extends Seek_Pointer_long_int {
    @Override
    public long call(Pointer key, long offset, int whence) {
      return of(key).seek(offset, whence);
    }
  }
}
