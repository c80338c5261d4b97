package org.sparkrpca.jobs.io.frames;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.function.IntBinaryOperator;
import javax.imageio.ImageIO;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.sparkrpca.jobs.io.BadInputException;
import org.sparkrpca.jobs.io.ReadOptions;

/** Pictures and options for the tests of frames. Pictures go through the JDK's own codecs. */
public final class FrameFixtures {
  public static final ReadOptions COLOR = new ReadOptions(OptionalDouble.empty(), null, null, true);

  private FrameFixtures() {}

  public static ReadOptions frames(int first, int last) {
    return new ReadOptions(OptionalDouble.empty(), new ReadOptions.Range(first, last), null, false);
  }

  public static ReadOptions resized(int width, int height) {
    return new ReadOptions(
        OptionalDouble.empty(), null, new ReadOptions.Size(width, height), false);
  }

  public static Path resource(String name) {
    return Path.of(System.getProperty("rpca.root"), "spark-jobs/src/test/resources", name);
  }

  /** Writes an 8-bit gray image in the format that its name ends in. */
  public static Path gray(Path file, int width, int height, IntBinaryOperator levelAtXy)
      throws IOException {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
    for (int i = 0; i < width * height; i++) {
      image
          .getRaster()
          .setSample(i % width, i / width, 0, levelAtXy.applyAsInt(i % width, i / width));
    }
    Files.createDirectories(file.getParent());
    ImageIO.write(image, file.toString().replaceAll(".*\\.", ""), file.toFile());
    return file;
  }

  /** An image's samples in the order of a frame's entries. */
  public static double[] samples(Path file) throws IOException {
    BufferedImage image = ImageIO.read(file.toFile());
    return image.getRaster().getPixels(0, 0, image.getWidth(), image.getHeight(), (double[]) null);
  }

  /** The message with which an action refuses its input. Any other outcome fails the test. */
  public static String refusal(ThrowingCallable action) {
    Throwable failure = catchThrowable(action);
    if (failure == null) {
      throw new AssertionError("Nothing was refused");
    }
    return BadInputException.behind(failure)
        .orElseThrow(() -> new AssertionError("Not a refusal", failure))
        .getMessage();
  }
}
