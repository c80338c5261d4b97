package org.sparkrpca.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sparkrpca.testing.Reference;

class BlasTest {
  @Test
  void theBundledLibraryIsInUse() {
    assertThat(Blas.failure()).isEmpty();
    assertThat(Blas.name()).contains("OpenBLAS");
    assertThat(System.getProperty("dev.ludovic.netlib.blas.nativeLibPath")).isNull();
  }

  @Test
  void productsMatchNaiveLoops() {
    Dense a = Dense.gaussian(7, 4, new Random(1));
    Dense b = Dense.gaussian(4, 5, new Random(2));
    var expected = Reference.matrix(rows(a)).multiply(Reference.matrix(rows(b)));

    assertThat(Reference.distance(rows(a.times(b)), expected)).isLessThan(1e-13);
    assertThat(Reference.distance(rows(a.transpose().transposeTimes(b)), expected))
        .isLessThan(1e-13);
  }

  private static double[][] rows(Dense matrix) {
    double[][] rows = new double[matrix.rows()][matrix.columns()];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(matrix.values(), i * matrix.columns(), rows[i], 0, matrix.columns());
    }
    return rows;
  }
}
