package org.sparkrpca.jobs.io.frames;

import java.io.IOException;
import org.sparkrpca.jobs.io.Destination;

/** A way to store pictures. */
public interface FilmWriter {
  /** The most bits a sample that it stores. */
  int bits();

  /** Has the executors write the file or folder with this name, which lacks its ending. */
  void write(Film film, String name, Destination destination) throws IOException;
}
