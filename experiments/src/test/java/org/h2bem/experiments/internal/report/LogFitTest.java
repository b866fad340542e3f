package org.h2bem.experiments.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.junit.jupiter.api.Test;

class LogFitTest {
  /** At n = 1, 2, 4, …. */
  private static Curve curve(double... values) {
    return Curve.of(
        "case",
        Kind.MEASURED,
        0,
        IntStream.range(0, values.length)
            .boxed()
            .collect(Collectors.toMap(k -> Math.pow(2, k), k -> values[k])));
  }

  @Test
  void theLongestStraightStretchIsFitted() {
    Curve line = LogFit.of(curve(9, 3, 5, 7, 9, 11, 21, 31, 41)).orElseThrow();
    assertEquals("fit: 1.00 + 2.00 log\u2082 n", line.name());
    assertEquals(List.of(2.0, 4.0, 8.0, 16.0, 32.0), List.copyOf(line.points().keySet()));
  }

  @Test
  void fallingBentAndShortCurvesHaveNoFit() {
    assertTrue(LogFit.of(curve(5, 4, 3, 2, 1)).isEmpty());
    assertTrue(LogFit.of(curve(1, 2, 4, 8, 16)).isEmpty());
    assertTrue(LogFit.of(curve(1, 2, 3)).isEmpty());
    assertTrue(LogFit.of(curve(100, 104, 99, 105, 102)).isEmpty());
  }
}
