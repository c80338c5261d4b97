package org.sparkrpca.solvers.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sparkrpca.solvers.auto.Samples.matrix;

import java.util.Random;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.panel.Engine;
import org.sparkrpca.linalg.panel.Layout;
import org.sparkrpca.linalg.panel.Precision;
import org.sparkrpca.solvers.Decomposition;

/** A textured scene with a band of restless pixels, in which a square moves and then stands. */
class VideoTest {
  private static final int SIDE = 48;
  private static final int FRAMES = 120;

  private final Random random = new Random(3);
  private final double[] scene = random.doubles(SIDE * SIDE, 100, 180).toArray();

  @ParameterizedTest
  @CsvSource({"steady, 1", "dimmed, 1", "lamp, 2", "flash, 2", "two lamps, 3"})
  void theBackgroundTakesTheLightAndLeavesTheObject(String light, int rank) {
    Matrix video = video(light, true);
    try (Decomposition result = Auto.defaults().withKind(Auto.Kind.FRAMES).solve(video)) {
      assertThat(result.rank()).isEqualTo(rank);
      assertThat(result.iterations()).isLessThan(30);
      boolean[][] masks = masks(video, result);
      int hits = 0;
      int errors = 0;
      for (int frame = 0; frame < FRAMES; frame++) {
        for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
          hits += masks[frame][pixel] && inSquare(pixel, frame) ? 1 : 0;
          errors += masks[frame][pixel] != inSquare(pixel, frame) ? 1 : 0;
        }
      }
      assertThat(2.0 * hits / (2 * hits + errors)).isGreaterThan(0.93);
    }
  }

  @Test
  void aLargeObjectThatStandsStillIsNoChangeOfLight() {
    Matrix video =
        matrix(
            SIDE * SIDE,
            FRAMES,
            (pixel, frame) ->
                (frame >= 100 && pixel % SIDE < 14 ? 20 : scene[pixel])
                    + 2 * random.nextGaussian());
    try (Decomposition result = Auto.defaults().withKind(Auto.Kind.FRAMES).solve(video)) {
      assertThat(result.rank()).isEqualTo(1);
      boolean[] mask = masks(video, result)[110];
      for (int pixel = 0; pixel < mask.length; pixel++) {
        assertThat(mask[pixel]).isEqualTo(pixel % SIDE < 14);
      }
    }
  }

  @Test
  void aLargeVideoIsFittedOnASampleAndThenRowByRow() {
    int pixels = 40_000;
    double[][] lights = Samples.array(2, 60, (k, frame) -> k == 0 || frame > 35 ? 1 : 0);
    double[][] images =
        Samples.array(pixels, 2, (pixel, k) -> (150 - 90 * k) * random.nextDouble());
    Samples.Entry background = (i, j) -> images[i][0] * lights[0][j] + images[i][1] * lights[1][j];
    double[][] video =
        Samples.array(
            pixels,
            60,
            (i, j) ->
                i == 7 || random.nextInt(10) == 0
                    ? Double.NaN
                    : background.at(i, j)
                        + random.nextGaussian()
                        + (random.nextInt(12) == 0 ? 90 : 0));
    Matrix cut = Matrix.of(Engine.inMemory(), video, new Layout(pixels, 60, 7001));
    try (Decomposition result = Auto.defaults().withKind(Auto.Kind.FRAMES).solve(cut)) {
      assertThat(result.parameters()).containsEntry("sampledRows", 8000L);
      assertThat(result.rank()).isEqualTo(2);
      double[][] l = result.lowRank().toArray();
      Matrix error = matrix(pixels, 60, (i, j) -> i == 7 ? l[i][j] : l[i][j] - background.at(i, j));
      assertThat(error.norm() / Math.sqrt(pixels * 60)).isLessThan(0.4);
      assertThat(result.factors().norm())
          .isCloseTo(result.lowRank().norm(), withinPercentage(1e-6));
    }
  }

  @Test
  void aFrozenBackgroundHasTheNoiseOfOneLevel() {
    Matrix frozen =
        matrix(SIDE * SIDE, FRAMES, (pixel, frame) -> inSquare(pixel, frame) ? 20 : scene[pixel]);
    Matrix bytes = Matrix.of(frozen.layout(), Precision.BYTE, frozen.panels(Precision.BYTE));
    try (Decomposition result = Auto.defaults().withKind(Auto.Kind.FRAMES).solve(bytes)) {
      assertThat(result.parameters()).containsEntry("noise", 1.0);
      assertThat(result.rank()).isEqualTo(1);
      assertThat(result.iterations()).isLessThan(30);
    }
  }

  @Test
  void aSceneWithoutObjectsHasAnEmptyMask() {
    Matrix video = video("steady", false);
    try (Decomposition result = Auto.defaults().withKind(Auto.Kind.FRAMES).solve(video)) {
      for (boolean[] mask : masks(video, result)) {
        assertThat(mask).containsOnly(false);
      }
    }
  }

  @Test
  void aFixedThresholdIsTakenAsItIs() {
    Matrix data = matrix(new double[][] {{0, 30, -30, 20, Double.NaN}});
    assertThat(MaskThreshold.fixed(20).exceeded(data, data.filledWith(0)).toArray()[0])
        .containsExactly(0, 1, 1, 0, 0);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 3", "1, 9, 5", "13, 7, 1", "13, 17, 3", "40, 31, 5", "6, 30, 9"})
  void theCleanUpIsAMajorityAndAClosing(int height, int width, int window) {
    boolean[] pixels = new boolean[height * width];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = i / width < 30 && random.nextDouble() < 0.45;
    }
    boolean[] expected = naive(pixels, width, window, share -> share > 0.5);
    expected = naive(expected, width, window, share -> share > 0);
    expected = naive(expected, width, window, share -> share == 1);
    assertThat(new MaskCleanUp(window).apply(pixels, height, width)).isEqualTo(expected);
  }

  @Test
  void anEvenWindowIsRefused() {
    assertThatThrownBy(() -> new MaskCleanUp(4))
        .hasMessage("The clean-up window must be odd and in [1, 99], not 4");
  }

  private static boolean[] naive(boolean[] pixels, int width, int window, DoublePredicate vote) {
    boolean[] result = new boolean[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      double set = 0;
      int all = 0;
      for (int k = 0; k < pixels.length; k++) {
        if (Math.max(Math.abs(i / width - k / width), Math.abs(i % width - k % width)) * 2
            < window) {
          set += pixels[k] ? 1 : 0;
          all++;
        }
      }
      result[i] = vote.test(set / all);
    }
    return result;
  }

  private Matrix video(String light, boolean square) {
    return matrix(
        SIDE * SIDE,
        FRAMES,
        (pixel, frame) -> {
          double surface = square && inSquare(pixel, frame) ? 20 : scene[pixel];
          double across = (double) (pixel % SIDE) / SIDE;
          double down = Math.floorDiv(pixel, SIDE) / (double) SIDE;
          double lit =
              switch (light) {
                case "dimmed" -> surface * (frame > 70 ? 0.7 : 1);
                case "lamp" -> surface * (frame > 70 ? 1 - 0.6 * across : 1);
                case "flash" -> surface + (frame % 60 == 9 ? 120 * across : 0);
                case "two lamps" ->
                    surface * (1 - (frame > 70 ? 0.4 * across : 0) + (frame < 30 ? down / 2 : 0));
                default -> surface;
              };
          return lit + (pixel < 6 * SIDE ? 20 : 2) * random.nextGaussian();
        });
  }

  /** It stands still for the last 15 frames. */
  private static boolean inSquare(int pixel, int frame) {
    int step = Math.min(frame, 105);
    int x = pixel % SIDE - step * 3 % 36;
    int y = pixel / SIDE - 9 - step * 3 / 10;
    return x >= 0 && x < 10 && y >= 0 && y < 10;
  }

  private static boolean[][] masks(Matrix video, Decomposition result) {
    Matrix l = result.lowRank();
    MaskThreshold threshold = MaskThreshold.estimate(video, l, Noise.of(video, result, false));
    double[][] raw = threshold.exceeded(video, l).toArray();
    boolean[][] masks = new boolean[FRAMES][SIDE * SIDE];
    for (int frame = 0; frame < FRAMES; frame++) {
      for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
        masks[frame][pixel] = raw[pixel][frame] != 0;
      }
      masks[frame] = MaskCleanUp.forFrames(SIDE, SIDE).apply(masks[frame], SIDE, SIDE);
    }
    return masks;
  }
}
