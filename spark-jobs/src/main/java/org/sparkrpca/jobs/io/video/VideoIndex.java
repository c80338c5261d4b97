package org.sparkrpca.jobs.io.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_PROGRESSIVE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_DISCARD;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;

/**
 * How many frames a video has, and where decoding can start.
 *
 * @param frames all of them if {@code complete}, and otherwise at least as many as were asked for
 * @param keys in order; the first is frame 0
 * @param skipped the packets before the first key frame
 */
record VideoIndex(int frames, boolean complete, List<KeyFrame> keys, int skipped) {
  /** A key frame: its packet, and its number among the frames shown, counted from 0. */
  record KeyFrame(Demuxer.Place place, int frame) implements Serializable {}

  /**
   * Reads the packets without decoding them, until {@code wanted} frames are seen. It takes each
   * packet for one frame, which nearly always holds; the tasks that decode check it.
   */
  static VideoIndex scan(VideoFile file, int wanted) throws IOException {
    List<KeyFrame> keys = new ArrayList<>();
    int frames = 0;
    long keyTime = AV_NOPTS_VALUE;
    try (Demuxer demuxer = new Demuxer(file)) {
      while (demuxer.next()) {
        boolean shown = !demuxer.has(AV_PKT_FLAG_DISCARD);
        long time = demuxer.packet().pts();
        if (keys.isEmpty() || (shown && demuxer.has(AV_PKT_FLAG_KEY) && isCountable(demuxer))) {
          keys.add(new KeyFrame(demuxer.place(), frames));
          keyTime = time;
        } else if (shown && time != AV_NOPTS_VALUE && time < keyTime && keys.size() > 1) {
          // Stored after its key frame, but shown before it.
          KeyFrame key = keys.remove(keys.size() - 1);
          keys.add(new KeyFrame(key.place(), key.frame() + 1));
        } else if (frames >= wanted) {
          return new VideoIndex(frames, false, keys, demuxer.skipped());
        }
        frames += shown ? 1 : 0;
        if (keys.get(keys.size() - 1).frame() > wanted) {
          return new VideoIndex(frames, false, keys, demuxer.skipped());
        }
      }
      long declared = file.declaredLength();
      if (frames == 0 || declared > file.length()) {
        throw file.damagedAt(
            frames,
            frames == 0
                ? "it has no frames"
                : file.length() + " of " + declared + " bytes are there");
      }
      return new VideoIndex(frames, true, keys, demuxer.skipped());
    }
  }

  /**
   * Whether packets tell the number of the current frame. They do not if frames are reordered and
   * have no time stamps, or if a packet may hold half a frame, as in interlaced H.264.
   */
  private static boolean isCountable(Demuxer demuxer) {
    AVCodecParameters video = demuxer.stream().codecpar();
    boolean fields =
        video.codec_id() == AV_CODEC_ID_H264 && video.field_order() > AV_FIELD_PROGRESSIVE;
    return !fields && (video.video_delay() == 0 || demuxer.packet().pts() != AV_NOPTS_VALUE);
  }

  /** The index that assumes nothing: it decodes to count, and starts at the first frame only. */
  VideoIndex recount(VideoFile file, int wanted) throws IOException {
    try (Decoder decoder = new Decoder(file, keys.get(0))) {
      boolean more = true;
      while (more && decoder.number() + 1 < wanted) {
        more = decoder.next();
      }
      if (decoder.number() < 0) {
        throw file.damagedAt(0, "no frame can be decoded");
      }
      return new VideoIndex(decoder.number() + 1, !more, keys.subList(0, 1), skipped);
    }
  }
}
