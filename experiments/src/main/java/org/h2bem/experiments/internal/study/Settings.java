package org.h2bem.experiments.internal.study;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Map;
import java.util.TreeMap;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.io.Json;

/** All that decides one case, as it is stored. docs/results.md describes the keys. */
public record Settings(JsonObject json) {
  private JsonElement get(Key key) {
    JsonElement value = json.get(key.stored());
    return value == null ? Json.GSON.toJsonTree(key.standard()) : value;
  }

  public boolean has(Key key) {
    return json.has(key.stored());
  }

  public String text(Key key) {
    return get(key).getAsString();
  }

  public double number(Key key) {
    return get(key).getAsDouble();
  }

  public int whole(Key key) {
    return get(key).getAsInt();
  }

  public boolean flag(Key key) {
    return get(key).getAsBoolean();
  }

  public Tolerance tolerance(Key key) {
    return Tolerance.of(number(key));
  }

  public <E extends Enum<E>> E choice(Key key, Class<E> type) {
    return Choices.parse(type, text(key));
  }

  public Map<String, Double> params() {
    Map<String, Double> params = new TreeMap<>();
    get(Key.PARAMS)
        .getAsJsonObject()
        .asMap()
        .forEach((name, value) -> params.put(name, value.getAsDouble()));
    return params;
  }

  public Task task() {
    return Tasks.named(text(Key.TASK));
  }

  public Compute compute() {
    return Compute.of(choice(Key.BLAS, Blas.class), whole(Key.THREADS));
  }

  /** What is computed, without how. */
  public String subject() {
    return (text(Key.MESH).isEmpty()
            ? ""
            : text(Key.MESH)
                + (whole(Key.REFINE) > 0 ? " refined " + whole(Key.REFINE) : "")
                + ", ")
        + (has(Key.POINTS)
            ? "points "
                + text(Key.POINTS)
                + (has(Key.DIAGONAL) ? ", diagonal " + text(Key.DIAGONAL) : "")
                + ", "
            : "")
        + (has(Key.MAP) ? "mapped to " + text(Key.MAP) + ", " : "")
        + (has(Key.DEGREE) ? "degree " + whole(Key.DEGREE) + ", " : "")
        + task().describe(this)
        + (params().isEmpty() ? "" : " " + params())
        + (has(Key.ACCURACY) ? ", accuracy " + number(Key.ACCURACY) : "")
        + (has(Key.ACCURACY) && !text(Key.FIXED).contains("eps") ? "" : ", eps " + number(Key.EPS));
  }

  /** The case in one line. */
  public String describe() {
    int threads = whole(Key.THREADS);
    return subject()
        + ", eta "
        + number(Key.ETA)
        + ", leaf "
        + whole(Key.LEAF_SIZE)
        + (has(Key.METHOD) ? ", " + text(Key.METHOD) : "")
        + (has(Key.CONTROL) ? ", control " + text(Key.CONTROL) : "")
        + ", blas "
        + text(Key.BLAS)
        + ", "
        + threads
        + (threads == 1 ? " thread" : " threads")
        + (whole(Key.REPEAT) > 1 ? ", repeat " + whole(Key.REPEAT) : "");
  }
}
