package org.sparkrpca.jobs.io.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;

import java.io.IOException;

/** What every use of FFmpeg needs. */
final class Ffmpeg {
  private Ffmpeg() {}

  /** Loads the library, and keeps it from writing to the console. */
  static void start() {
    av_log_set_level(AV_LOG_QUIET);
  }

  /** Throws if a call's result is an error code. */
  static void check(int result, String action) throws IOException {
    if (result < 0) {
      throw new IOException("FFmpeg could not " + action + ": " + explain(result));
    }
  }

  static String explain(int error) {
    byte[] text = new byte[128];
    av_strerror(error, text, text.length);
    String padded = new String(text, UTF_8);
    return padded.substring(0, padded.indexOf('\0'));
  }
}
