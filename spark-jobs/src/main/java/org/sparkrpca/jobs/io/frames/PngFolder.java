package org.sparkrpca.jobs.io.frames;

import java.util.Locale;
import org.sparkrpca.jobs.io.Destination;

/** A folder with a PNG for each frame, named by the frame's number in the source: 000470.png. */
record PngFolder(Selection selection) implements FilmWriter {
  @Override
  public int bits() {
    return 16;
  }

  @Override
  public void write(Film film, String name, Destination destination) {
    int firstNumber = selection.first() + 1;
    int digits = Math.max(6, Integer.toString(selection.end()).length());
    String pattern = name + "/%0" + digits + "d.png";
    film.run(
        (first, frames) -> {
          int number = firstNumber + first;
          for (Frame frame : frames) {
            String file = String.format(Locale.ROOT, pattern, number++);
            destination.write(file, out -> Png.write(frame, out));
          }
          return frames.size();
        });
  }
}
