package org.sparkrpca.linalg.matrix;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;

/**
 * Applies a formula to arrays.
 *
 * <p>The JIT inlines a call, and can then vectorise the loop around it, only while the call site
 * has seen one or two classes. So each class of formula gets its own copy of the loop's class.
 */
interface FormulaLoop {
  void run(Formula formula, double[][] in, double[] out, int count);

  static FormulaLoop of(Formula formula) {
    return Copies.BY_FORMULA.get(formula.getClass());
  }

  /** The class that is copied. */
  final class Template implements FormulaLoop {
    @Override
    public void run(Formula formula, double[][] in, double[] out, int count) {
      double[] a = in[0];
      if (formula instanceof Formula.Of1 f) {
        for (int i = 0; i < count; i++) {
          out[i] = f.apply(a[i]);
        }
      } else if (formula instanceof Formula.Of2 f) {
        double[] b = in[1];
        for (int i = 0; i < count; i++) {
          out[i] = f.apply(a[i], b[i]);
        }
      } else if (formula instanceof Formula.Of3 f) {
        double[] b = in[1];
        double[] c = in[2];
        for (int i = 0; i < count; i++) {
          out[i] = f.apply(a[i], b[i], c[i]);
        }
      } else if (formula instanceof Formula.Of4 f) {
        double[] b = in[1];
        double[] c = in[2];
        double[] d = in[3];
        for (int i = 0; i < count; i++) {
          out[i] = f.apply(a[i], b[i], c[i], d[i]);
        }
      }
    }
  }

  /** The copies made so far. */
  final class Copies extends ClassValue<FormulaLoop> {
    private static final Copies BY_FORMULA = new Copies();

    @Override
    protected FormulaLoop computeValue(Class<?> formula) {
      try (InputStream bytes = Template.class.getResourceAsStream("FormulaLoop$Template.class")) {
        if (bytes == null) {
          return new Template();
        }
        Class<?> copy =
            MethodHandles.lookup().defineHiddenClass(bytes.readAllBytes(), true).lookupClass();
        return (FormulaLoop) copy.getDeclaredConstructor().newInstance();
      } catch (IOException | ReflectiveOperationException e) {
        throw new LinkageError("Cannot copy " + Template.class, e);
      }
    }
  }
}
