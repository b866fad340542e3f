package org.h2bem.experiments.internal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ForecastTest {
  @Test
  void aSlowStartGivesNoEstimateUntilTheRateHasSettled() {
    Forecast forecast = new Forecast();
    for (double seconds = 0.25; seconds < 10; seconds += 0.25) {
      OptionalDouble left =
          forecast.left(
              seconds, seconds < 2 ? 0.0015 * seconds : 0.003 + 0.997 * (seconds - 2) / 8);
      assertTrue(seconds > 4 || left.isEmpty(), "at " + seconds);
      if (seconds > 6.5) {
        assertEquals(10 - seconds, left.orElseThrow(), 0.01);
      }
    }
  }
}
