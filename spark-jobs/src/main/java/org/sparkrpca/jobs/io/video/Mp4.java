package org.sparkrpca.jobs.io.video;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.jobs.io.FrameShape;
import org.sparkrpca.jobs.io.frames.Film;
import org.sparkrpca.jobs.io.frames.FilmWriter;
import org.sparkrpca.jobs.io.frames.Frame;

/** Writes a video: tasks encode their frames side by side, and one more joins their packets. */
public record Mp4(FrameShape shape, double frameRate) implements FilmWriter, Serializable {
  private record Piece(String name, int frames) implements Serializable {}

  private static final int LONGEST_SIDE = 8190;

  /** Whether frames of a shape can be a video at all. */
  static boolean fits(FrameShape shape) {
    return Math.max(shape.width(), shape.height()) <= LONGEST_SIDE;
  }

  @Override
  public int bits() {
    return 8;
  }

  @Override
  public void write(Film film, String name, Destination destination) {
    List<Piece> pieces =
        film.run((first, frames) -> encode(frames, "." + name + "/" + first, destination));
    film.engine().generate(1, task -> join(pieces, name + ".mp4", destination)).collect();
  }

  private Piece encode(List<Frame> frames, String name, Destination destination)
      throws IOException {
    try (Encoder encoder = new Encoder(shape, frameRate)) {
      destination.write(name, out -> encoder.encode(frames, new DataOutputStream(out)));
    }
    return new Piece(name, frames.size());
  }

  private String join(List<Piece> pieces, String name, Destination destination) throws IOException {
    Path local = Files.createTempFile("rpca-", ".mp4");
    try {
      try (Encoder header = new Encoder(shape, frameRate);
          Muxer muxer = new Muxer(header)) {
        muxer.start(local);
        for (Piece piece : pieces) {
          try (DataInputStream in =
              new DataInputStream(
                  new BufferedInputStream(
                      destination.storage().open(destination.path(piece.name()))))) {
            for (int frame = 0; frame < piece.frames(); frame++) {
              muxer.append(in);
            }
          }
        }
        muxer.finish();
      }
      destination.write(name, out -> Files.copy(local, out));
      return name;
    } finally {
      Files.delete(local);
    }
  }
}
