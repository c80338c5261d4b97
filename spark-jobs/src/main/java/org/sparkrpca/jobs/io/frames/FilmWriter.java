package org.sparkrpca.jobs.io.frames;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.sparkrpca.jobs.io.Destination;
import org.sparkrpca.linalg.panel.Engine;

/** A way to store pictures, in a file or folder whose name is given without its ending. */
public interface FilmWriter extends Serializable {
  /** Consecutive frames that one task has written, counted from 0 in their film. */
  record Piece(int first, int frames) implements Serializable {}

  /** The most bits a sample that it stores. */
  int bits();

  /** Writes some consecutive frames, on an executor. */
  void writePiece(int first, List<Frame> frames, String name, Destination destination)
      throws IOException;

  /** Makes one whole of all the pieces, which are in order. */
  default void join(Engine engine, List<Piece> pieces, String name, Destination destination) {}

  /** Has the executors write a whole film. */
  default void write(Film film, String name, Destination destination) {
    List<Piece> pieces =
        film.run(
            (first, frames) -> {
              writePiece(first, frames, name, destination);
              return new Piece(first, frames.size());
            });
    join(film.engine(), pieces, name, destination);
  }
}
