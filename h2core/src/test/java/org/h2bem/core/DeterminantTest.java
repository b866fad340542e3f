package org.h2bem.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeterminantTest {
  private static Factorization factor(double nugget, double eps) {
    return covariance(nugget, eps).factor(Tolerance.of(nugget));
  }

  private static H2Matrix covariance(double nugget, double eps) {
    double[][] points =
        IntStream.range(0, 800)
            .mapToObj(i -> new double[] {0.7548776662466927 * i % 1, 0.5698402909980532 * i % 1})
            .toArray(double[][]::new);
    return H2Matrix.ofPoints(
            points,
            PointKernel.symmetric(
                (x, y) -> Math.exp(-(Math.pow(x[0] - y[0], 2) + Math.pow(x[1] - y[1], 2)) / 0.18)),
            Tolerance.of(eps))
        .plusDiagonal(nugget);
  }

  /** Its own error makes the matrix indefinite, with eigenvalues far below the nugget. */
  @Test
  void anIllConditionedMatrixIsNotTakenForSingular() {
    H2Matrix a = covariance(1e-8, 1e-8);
    Factorization factors = a.factor(Tolerance.of(1e-3));
    double[] x = new Random(1).doubles(a.rows(), -1, 1).toArray();
    assertArrayEquals(x, factors.solve(a.apply(x)), 1e-3);
    assertArrayEquals(x, a.apply(factors.solve(x)), 1e-3);
  }

  /** The right values are those of a dense Cholesky factorisation. */
  @ParameterizedTest
  @CsvSource({"1e-4, -6990.8", "1e-6, -10368.25"})
  @Tag("long")
  void aSmallNuggetNamesTheToleranceThatItNeeds(double nugget, double exact) {
    Factorization loose = factor(nugget, nugget);
    assertThrows(ArithmeticException.class, loose::determinantSign);
    String message = assertThrows(ArithmeticException.class, loose::logDeterminant).getMessage();
    Factorization tight =
        factor(nugget, Double.parseDouble(message.replaceFirst(".*about (\\S+),.*", "$1")));
    assertEquals(exact, tight.logDeterminant(), 0.1);
    assertTrue(tight.logDeterminantError() < 8 && tight.determinantSign() == 1);
  }
}
