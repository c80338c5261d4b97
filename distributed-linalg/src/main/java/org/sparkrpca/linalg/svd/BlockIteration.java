package org.sparkrpca.linalg.svd;

import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * The two iterative methods on MᵀM. Each step is one pass, and widens the block if the threshold
 * has not been passed with vectors to spare. One search may mix the two kinds of step.
 */
final class BlockIteration {
  /** The Lanczos basis is cut back to its best vectors when it holds this many blocks. */
  private static final int BLOCKS_BEFORE_RESTART = 8;

  /** After this many passes without an answer the block doubles, so every search ends. */
  private static final int PATIENCE = 24;

  private final Matrix matrix;
  private final Request request;
  private final RandomGenerator random;
  private final double caution;
  private final int n;

  private Subspace space;
  private Dense directions;
  private Ritz ritz;
  private int width;
  private int passes;
  private int lastFilled;
  private int earliestAnswer;

  /**
   * Goes on from a first block and its image.
   *
   * @param cold whether that block is random
   */
  BlockIteration(
      Matrix matrix, Request request, Subspace first, boolean cold, RandomGenerator random) {
    this.matrix = matrix;
    this.request = request;
    this.random = random;
    n = matrix.columns();
    // A random vector holds only about 1/√n of each singular vector; a warm one has had time.
    caution = Math.min(cold ? 0.1 / Math.sqrt(n) : 0.5, 10 * Math.sqrt(request.accuracy()));
    width = first.size();
    space = first;
    ritz = space.ritz(width);
    directions = ritz.space().image();
    finishStep();
  }

  /** Adds the first step to a pass. Its directions need not be orthogonal, and may be none. */
  static Supplier<Subspace> firstStep(
      Pass pass, Matrix matrix, Request request, Dense start, RandomGenerator random) {
    int width = startingWidth(request, start);
    return Subspace.of(pass, matrix, Subspace.empty(start.rows()).extension(start, width, random));
  }

  static int startingWidth(Request request, Dense start) {
    // With no threshold, as many values as are allowed are likely to be there.
    int guess = Math.min(request.maxRank(), request.threshold() == 0 ? 32 : 5);
    return start.columns() == 0 ? Request.width(guess, start.rows()) : start.columns();
  }

  /** Block power iteration: the subspace is replaced by its image. */
  void powerStep() {
    space =
        Subspace.of(new Pass(), matrix, Subspace.empty(n).extension(directions, width, random))
            .get();
    ritz = space.ritz(width);
    directions = ritz.space().image();
    finishStep();
  }

  /**
   * Block Lanczos with full reorthogonalisation: the image of the latest block joins the basis. A
   * thick restart keeps the basis, and with it the driver's memory, proportional to the block.
   */
  void lanczosStep() {
    Dense block = space.extension(directions, Math.min(width, n - space.size()), random);
    if (space.size() >= BLOCKS_BEFORE_RESTART * width && space.size() + block.columns() < n) {
      space = space.ritz(BLOCKS_BEFORE_RESTART / 2 * width).space();
    }
    Subspace latest = Subspace.of(new Pass(), matrix, block).get();
    space = space.plus(latest);
    directions = latest.image();
    ritz = space.ritz(width);
    if (request.wanted(ritz.values()) == width) {
      ritz = space.ritz(space.size());
    }
    finishStep();
  }

  boolean done() {
    return ritz.exact() || (passes >= earliestAnswer && ritz.answers(request, caution, passes));
  }

  Ritz ritz() {
    return ritz;
  }

  int width() {
    return width;
  }

  int passes() {
    return passes;
  }

  int fewestPassesLeft() {
    return Math.max(1, earliestAnswer - passes);
  }

  private void finishStep() {
    passes++;
    int wanted = request.wanted(ritz.values());
    if (wanted >= width && wanted < request.maxRank()) {
      // A block finds at most its width of copies of a repeated value. The vectors added now get
      // as long to find more as the earlier ones had.
      earliestAnswer = 2 * passes - lastFilled + 1;
      lastFilled = passes;
      width = Math.max(width, Request.width(Math.min(request.maxRank(), 2 * wanted), n));
    } else if (passes % PATIENCE == 0) {
      width = Math.min(n, 2 * width);
    } else {
      width = Math.max(width, Request.width(wanted, n));
    }
  }
}
