package org.sparkrpca.solvers.nonconvex;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sparkrpca.linalg.matrix.Matrix;
import org.sparkrpca.linalg.matrix.Pass;

/**
 * How far a step moved two variables X and Y: the quantities of the stopping rules in §5.1.
 *
 * @param change ‖ΔX‖ + ‖ΔY‖
 * @param size ‖X‖ + ‖Y‖, after the step
 */
record Movement(double change, double size) {
  static final Movement NONE = new Movement(0, 0);

  /** Runs the pass, with whatever else it has been asked. */
  static Movement of(Pass pass, Matrix x, Matrix lastX, Matrix y, Matrix lastY) {
    List<Supplier<Double>> norms =
        Stream.of(x.minus(lastX), y.minus(lastY), x, y).map(pass::norm).toList();
    return new Movement(
        norms.get(0).get() + norms.get(1).get(), norms.get(2).get() + norms.get(3).get());
  }

  double relative() {
    return change / (size + 1);
  }
}
