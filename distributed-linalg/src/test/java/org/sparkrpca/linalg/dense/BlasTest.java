package org.sparkrpca.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkrpca.testing.Reference;

class BlasTest {
  @Test
  void theBundledLibraryIsInUse() {
    assertThat(Blas.failure()).isEmpty();
    assertThat(Blas.name()).contains("OpenBLAS");
    assertThat(System.getProperty("dev.ludovic.netlib.blas.nativeLibPath")).isNull();
  }

  /** All but the first and the last are thin products that go to BLAS in pieces. */
  @ParameterizedTest
  @CsvSource({
    "7,4,5",
    "3001,13,41",
    "41,3001,13",
    "13,41,3001",
    "13,301,299",
    "1,9,1300",
    "99,110,120"
  })
  void productsMatchNaiveLoops(int m, int k, int n) {
    Dense a = Dense.gaussian(m, k, new Random(1));
    Dense b = Dense.gaussian(k, n, new Random(2));
    var expected = Reference.matrix(rows(a)).multiply(Reference.matrix(rows(b)));
    Dense twice = Dense.gaussian(m, n, new Random(3));
    Blas.timesTranspose(m, n, k, a.values(), b.transpose().values(), twice.values());
    Blas.addTimes(m, n, k, a.values(), b.values(), twice.values());

    double allowed = 1e-14 * expected.getFrobeniusNorm();
    assertThat(Reference.distance(rows(a.times(b)), expected)).isLessThan(allowed);
    assertThat(Reference.distance(rows(a.transpose().transposeTimes(b)), expected))
        .isLessThan(allowed);
    assertThat(Reference.distance(rows(twice), expected.scalarMultiply(2))).isLessThan(2 * allowed);
  }

  private static double[][] rows(Dense matrix) {
    double[][] rows = new double[matrix.rows()][matrix.columns()];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(matrix.values(), i * matrix.columns(), rows[i], 0, matrix.columns());
    }
    return rows;
  }
}
