package org.sparkrpca.linalg.svd;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.sparkrpca.linalg.dense.Dense;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * Finds the singular values above a threshold for a sequence of similar matrices, starting each
 * search from the last one's vectors. Only V and σ come to the driver.
 */
public final class PartialSvd {
  /** A warm start is left to the power method for this many passes. */
  private static final int POWER_PASSES = 2;

  private final SvdMethod method;
  private final int maxRank;
  private final SplittableRandom random;
  private final GramSearch gram;

  private Dense warm = Dense.zeros(0, 0);
  private double expectedPasses = 5;
  private Map<Matrix, Function<Request, Spectrum>> foreseen = Map.of();
  private SvdMethod used;
  private long computed;

  /** Finds at most {@code maxRank} values of each matrix. */
  public PartialSvd(SvdMethod method, int maxRank, long seed) {
    this.method = method;
    this.maxRank = maxRank;
    this.random = new SplittableRandom(seed);
    this.gram = new GramSearch(method == SvdMethod.AUTO);
    this.used = method;
  }

  /** ‖M‖₂, from below and to about the given relative accuracy. */
  public static double spectralNorm(Matrix matrix, double accuracy, long seed) {
    Spectrum top = new PartialSvd(SvdMethod.AUTO, 1, seed).above(matrix, 0, accuracy);
    return top.size() == 0 ? 0 : top.values()[0];
  }

  /**
   * The singular values above a threshold, and their right vectors.
   *
   * @param accuracy the Frobenius error allowed in the thresholded matrix, relative to σ₁
   */
  public Spectrum above(Matrix matrix, double threshold, double accuracy) {
    return above(matrix, threshold, accuracy, maxRank);
  }

  /** As {@link #above(Matrix, double, double)}, with a further cap on the rank. */
  public Spectrum above(Matrix matrix, double threshold, double accuracy, int cap) {
    Request request = prepare(matrix, threshold, accuracy, cap);
    if (matrix.isZero()) {
      return new Spectrum(new double[0], Dense.zeros(matrix.columns(), 0));
    }
    Spectrum found = search(matrix, request);
    foreseen = Map.of();
    computed += found.size();
    return found;
  }

  /**
   * Announces the next search. If that will take the Gram matrix, a pass that is to run anyway
   * forms it, and the search needs none of its own.
   */
  public void foresee(Pass pass, Matrix matrix, double threshold, double accuracy) {
    Request expected = prepare(matrix, threshold, accuracy, maxRank);
    foreseen =
        prefersGram(matrix, expected)
            ? Map.of(matrix, gram.ask(pass, matrix, expected, warm))
            : Map.of();
  }

  /** The method that finished the last search. */
  public SvdMethod lastMethod() {
    return used;
  }

  /** How many singular values all searches together have found. */
  public long valuesComputed() {
    return computed;
  }

  private Request prepare(Matrix matrix, double threshold, double accuracy, int cap) {
    if (warm.rows() != matrix.columns()) {
      warm = Dense.zeros(matrix.columns(), 0);
    }
    int most = (int) Math.min(Math.min(maxRank, cap), Math.min(matrix.rows(), matrix.columns()));
    return new Request(threshold, most, accuracy, 0);
  }

  private Spectrum search(Matrix matrix, Request request) {
    Spectrum candidates = candidates(matrix, request);
    Spectrum found = candidates.first(request.wanted(candidates.values()));
    double top = candidates.values()[0];
    if (found.size() == request.maxRank() || request.cutoff(top) == request.floor(top)) {
      return found;
    }
    // The threshold is too low for MᵀM. Without the large values, the rest is well scaled again.
    Dense large = found.vectors();
    warm = Dense.zeros(matrix.columns(), 0);
    Spectrum rest =
        search(
            matrix.minus(matrix.times(large).times(large.transpose())),
            new Request(
                request.threshold(),
                request.maxRank() - found.size(),
                request.accuracy(),
                Math.max(top, request.scale())));
    warm = large.beside(warm).firstColumns(matrix.columns());
    Dense small = rest.vectors().minus(large.times(large.transposeTimes(rest.vectors())));
    double[] values =
        DoubleStream.concat(Arrays.stream(found.values()), Arrays.stream(rest.values())).toArray();
    return new Spectrum(values, large.beside(small));
  }

  /** Pairs that answer the request, and maybe more. */
  private Spectrum candidates(Matrix matrix, Request request) {
    if (foreseen.containsKey(matrix) || prefersGram(matrix, request)) {
      // As the vectors settle, iterating deserves another try.
      expectedPasses = Math.max(2, 0.9 * expectedPasses);
      return byGram(matrix, request);
    }
    BlockIteration iteration = new BlockIteration(matrix, request, warm, random);
    double budget = budget(matrix, request);
    boolean settled = method == SvdMethod.AUTO && expectedPasses <= POWER_PASSES;
    boolean done = false;
    while (!done) {
      budget -= Cost.ofPass(matrix, iteration.width());
      if (budget < 0) {
        expectedPasses = 2.0 * iteration.passes() + 1;
        return byGram(matrix, request);
      }
      boolean power = method == SvdMethod.POWER || (settled && iteration.passes() < POWER_PASSES);
      used = power ? SvdMethod.POWER : SvdMethod.LANCZOS;
      done = power ? iteration.powerStep() : iteration.lanczosStep();
    }
    expectedPasses = iteration.passes();
    Ritz ritz = iteration.ritz();
    // The images are a power step ahead of the vectors, and paid for.
    warm = spare(ritz.space().image(), ritz.values(), request);
    return ritz.spectrum();
  }

  private boolean prefersGram(Matrix matrix, Request request) {
    int width = BlockIteration.startingWidth(request, warm);
    return method == SvdMethod.GRAM
        || expectedPasses * Cost.ofPass(matrix, width) > budget(matrix, request);
  }

  /** What iterating may cost before the Gram method would have been cheaper. */
  private double budget(Matrix matrix, Request request) {
    return method == SvdMethod.AUTO
        ? Cost.ofGram(matrix, gram.rounds(matrix, request))
        : Double.POSITIVE_INFINITY;
  }

  private Spectrum byGram(Matrix matrix, Request request) {
    used = SvdMethod.GRAM;
    Spectrum all =
        foreseen
            .getOrDefault(matrix, now -> gram.ask(new Pass(), matrix, now, warm).apply(now))
            .apply(request);
    warm = spare(all.vectors(), all.values(), request);
    return all;
  }

  private static Dense spare(Dense vectors, double[] values, Request request) {
    return vectors.firstColumns(Request.width(request.wanted(values), vectors.rows()));
  }
}
