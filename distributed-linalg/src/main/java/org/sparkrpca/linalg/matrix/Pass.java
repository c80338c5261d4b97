package org.sparkrpca.linalg.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.sparkrpca.linalg.dense.Blas;
import org.sparkrpca.linalg.dense.Dense;

/**
 * One sweep over the panels that answers several questions. Ask them all, then take the answers:
 * the first {@code get} runs the pass.
 *
 * <pre>{@code
 * Pass pass = new Pass();
 * Supplier<Double> residual = pass.norm(l.plus(s).minus(d));
 * Supplier<Double> sparsity = pass.sum(s.map(Math::abs));
 * }</pre>
 */
public final class Pass {
  /** What one tile adds to an array of sums. */
  @FunctionalInterface
  public interface Summand extends Serializable {
    void addTo(double[] sums, Tile tile);
  }

  record Question(Fold<?> fold, List<Matrix> inputs) {}

  private final List<Question> questions = new ArrayList<>();
  private final List<Object> answers = new ArrayList<>();

  /** ⟨A, B⟩. */
  public Supplier<Double> dot(Matrix a, Matrix b) {
    Supplier<double[]> sum = fold(new InnerProduct(), a, b);
    return () -> sum.get()[0];
  }

  /** The Frobenius norm. */
  public Supplier<Double> norm(Matrix a) {
    Supplier<Double> squares = dot(a, a);
    return () -> Math.sqrt(squares.get());
  }

  /** The sum of all entries. */
  public Supplier<Double> sum(Matrix a) {
    return dot(a, a.filledWith(1));
  }

  /** Aᵀ·B, which must be small. */
  public Supplier<Dense> transposeTimes(Matrix a, Matrix b) {
    int m = a.columns();
    int n = b.columns();
    Supplier<double[]> product =
        sums(
            Math.multiplyExact(m, n),
            (sums, tile) ->
                Blas.addTransposeTimes(m, n, tile.rows(), tile.input(0), tile.input(1), sums),
            a,
            b);
    return () -> new Dense(m, n, product.get());
  }

  /** An array of the given length to which every tile of the inputs has added its share. */
  public Supplier<double[]> sums(int length, Summand summand, Matrix... inputs) {
    return fold(new RowSums(length, summand), inputs);
  }

  /** Any summary of the inputs. */
  @SuppressWarnings("unchecked") // Answer i is what the fold of question i made.
  public <T> Supplier<T> fold(Fold<T> fold, Matrix... inputs) {
    if (fold instanceof Fold.OfEntries) {
      Matrix.requireSameLayout(List.of(inputs));
    }
    int index = questions.size();
    questions.add(new Question(fold, List.of(inputs)));
    return () -> {
      if (index >= answers.size()) {
        answers.addAll(Planner.answer(questions.subList(answers.size(), questions.size())));
      }
      return (T) answers.get(index);
    };
  }
}
