package org.sparkrpca.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ludovic.netlib.blas.BLAS;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GemmTest {
  @ParameterizedTest
  @CsvSource({"3001,13,41", "41,3001,13", "13,41,3001", "301,13,299", "13,301,299"})
  void theNetlibOfSpark35GivesTheSameBits(int m, int n, int k) throws Exception {
    BLAS blas = BundledOpenBlas.load().blas();
    double[] a = Dense.gaussian(m, k, new Random(1)).values();
    double[] b = Dense.gaussian(k, n, new Random(2)).values();
    for (String ops : List.of("NN", "NT", "TN")) {
      double[] inPlace = Dense.gaussian(m, n, new Random(3)).values();
      double[] copied = inPlace.clone();

      new Gemm(blas).run(ops, m, n, k, a, b, 1, inPlace);
      new Gemm(refusingOverhangs(blas)).run(ops, m, n, k, a, b, 1, copied);

      assertThat(copied).as(ops).isEqualTo(inPlace);
    }
  }

  /** Like netlib 3.0.3, wants room for a whole stride after the start of each last column. */
  private static BLAS refusingOverhangs(BLAS blas) {
    return (BLAS)
        Proxy.newProxyInstance(
            BLAS.class.getClassLoader(),
            new Class<?>[] {BLAS.class},
            (proxy, dgemm, args) -> {
              requireRoom(args, 6, (int) args[args[0].equals("N") ? 4 : 2]);
              requireRoom(args, 9, (int) args[args[1].equals("N") ? 3 : 4]);
              requireRoom(args, 13, (int) args[3]);
              return dgemm.invoke(blas, args);
            });
  }

  private static void requireRoom(Object[] args, int array, int columns) {
    int end = (int) args[array + 1] + columns * (int) args[array + 2];
    Objects.checkIndex(end - 1, ((double[]) args[array]).length);
  }
}
