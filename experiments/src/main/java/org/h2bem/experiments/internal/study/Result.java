package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A finished or failed case as it is stored. A failed one has an error and no figures.
 *
 * @param blocks for a product that was held against the dense one, a row for each leaf: row start
 *     and end, column start and end, the rank or −1 for a dense block, and the relative error
 */
public record Result(
    int format,
    String id,
    JsonObject settings,
    int n,
    String meshHash,
    String kernelHash,
    Machine machine,
    String finished,
    @Nullable String error,
    @Nullable JsonObject figures,
    @Nullable List<double[]> blocks) {
  public static final int FORMAT = 1;

  /** Gson passes null for a missing key, and any JSON for the two objects. */
  public Result {
    Stream.of(
            id, settings, meshHash, kernelHash, machine, finished, error == null ? figures : error)
        .forEach(Objects::requireNonNull);
    Settings stored = new Settings(settings);
    Key.COMMON.stream()
        .filter(Key::isAlwaysStored)
        .forEach(key -> requireNonNull(settings.get(key.stored())));
    requireNonNull(stored.describe());
    if (figures != null) {
      requireNonNull(stored.task().lines(figures));
    }
  }

  static Result of(
      Case job,
      @Nullable String error,
      @Nullable JsonObject figures,
      @Nullable List<double[]> blocks) {
    return new Result(
        FORMAT,
        job.id(),
        job.settings().json(),
        job.size(),
        job.geometryHash(),
        job.kernelHash(),
        Machine.of(job.settings().compute()),
        Instant.now().toString(),
        error,
        figures,
        blocks);
  }

  public boolean succeeded() {
    return error == null;
  }

  /** The figures of a case that succeeded. */
  public JsonObject measured() {
    return requireNonNull(figures);
  }

  /** A figure that is one number, if the case has it. */
  public OptionalDouble figure(String key) {
    return figures != null && figures.get(key) instanceof JsonPrimitive value && value.isNumber()
        ? OptionalDouble.of(value.getAsDouble())
        : OptionalDouble.empty();
  }
}
