package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.util.List;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;

/**
 * A product that can be computed again.
 *
 * @param first the figures of its first turn
 */
record ProductTiming(H2Matrix x, H2Matrix y, Settings settings, JsonObject first)
    implements Task.Timing {
  @Override
  public double firstSeconds() {
    return first.get("product_seconds").getAsDouble();
  }

  @Override
  public long bytes() {
    return x.storageBytes() + (x == y ? 0 : y.storageBytes());
  }

  @Override
  public double turn() {
    return x.multiply(
            y, settings.tolerance(Key.EPS), settings.choice(Key.METHOD, ProductMethod.class))
        .seconds();
  }

  /** Row and Col share the median as they did the first turn. */
  @Override
  public JsonObject figures(List<Double> seconds) {
    List<Double> sorted = seconds.stream().sorted().toList();
    int turns = sorted.size();
    double median = (sorted.get((turns - 1) / 2) + sorted.get(turns / 2)) / 2;
    JsonObject figures = first.deepCopy();
    for (String key : List.of("row_seconds", "col_seconds", "product_seconds")) {
      figures.addProperty(key, median * first.get(key).getAsDouble() / firstSeconds());
    }
    figures.addProperty("turns", turns);
    figures.addProperty("fastest_seconds", sorted.get(0));
    figures.addProperty("slowest_seconds", sorted.get(turns - 1));
    return figures;
  }
}
