package org.h2bem.bem.internal.accuracy;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.core.ComplexVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The estimates on sequences whose limit is 1. */
class LimitsTest {
  private static Quantity number(double value) {
    return new Quantity("x", ComplexVector.of(new double[] {value}), new double[] {1});
  }

  private static DegreeLimit degrees(int p, IntToDoubleFunction error) {
    return new DegreeLimit(
        IntStream.range(0, 5).mapToObj(by -> number(1 + error.applyAsDouble(p - by))).toList(), p);
  }

  private static void assertSharp(Limit limit, double most) {
    double error = Math.abs(limit.best().values().real()[0] - 1);
    assertTrue(
        error <= limit.error() && limit.error() <= most, error + " against " + limit.error());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, -0.3, 0.6})
  void geometricSequences(double rate) {
    assertSharp(degrees(6, p -> Math.pow(rate, p)).geometric(), 30 * Math.pow(rate, 6));
  }

  @Test
  void aPowerLawIsExtrapolated() {
    assertSharp(
        degrees(6, p -> Math.pow(p + 1.5, -2) + Math.pow(p + 1.5, -4)).algebraic(2),
        0.5 * Math.pow(7.5, -2));
  }

  @Test
  void aSlowTermCannotHideBehindAFastOne() {
    assertSharp(
        degrees(4, p -> 1e-3 * Math.pow(p + 1.5, -2) + Math.pow(0.02, p)).algebraic(2), 1e-2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 2, 3})
  void levelsOfAnyOrder(double order) {
    List<Integer> levels = List.of(4, 6, 8, 12);
    assertSharp(
        Extrapolation.of(
            levels,
            levels.stream()
                .map(m -> number(1 + Math.pow(m, -order) + Math.pow(m, -order - 1)))
                .toList(),
            false),
        2 * Math.pow(12, -order));
  }
}
