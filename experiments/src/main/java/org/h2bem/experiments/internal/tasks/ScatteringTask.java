package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Solved;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.joml.Vector3d;

/** A plane wave that a soft, a hard or an absorbing body scatters. */
public final class ScatteringTask extends SolveTask {

  @Override
  public String name() {
    return "scattering";
  }

  @Override
  public String kernel() {
    return "acoustic";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.DIRECTION, Key.HARD, Key.ADMITTANCE);
  }

  @Override
  public String describe(Settings settings) {
    return "scattering of a wave along "
        + settings.text(Key.DIRECTION)
        + (settings.flag(Key.HARD)
            ? " at hard walls"
            : settings.has(Key.ADMITTANCE)
                ? " at walls with the admittance " + settings.text(Key.ADMITTANCE)
                : "");
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return estimate.operator(false) + estimate.factors(false);
  }

  @Override
  public Input check(Case job) throws IOException {
    direction(job.settings());
    admittance(job.settings());
    return new Input(Set.of(), checkCommon(job, true));
  }

  private static Vector3d direction(Settings settings) {
    String[] parts =
        settings
            .text(Key.DIRECTION)
            .replaceAll("[\\[\\]()]", "")
            .strip()
            .split("\\s*,\\s*|\\s+", -1);
    double[] numbers =
        Arrays.stream(parts)
            .filter(ParameterValues::isReal)
            .mapToDouble(Double::parseDouble)
            .toArray();
    if (parts.length != 3 || numbers.length != 3 || !new Vector3d(numbers).normalize().isFinite()) {
      throw new IllegalArgumentException(
          "the direction needs three numbers with decimal points that are not all zero, such as 0,0,1; got '"
              + settings.text(Key.DIRECTION)
              + "'");
    }
    return new Vector3d(numbers).normalize();
  }

  @Override
  Function<BoundarySolver, Solved> problem(Case job, Session session) {
    double k = job.left().parameters().getOrDefault("k", 1.0);
    Vector3d d = direction(job.settings());
    Map<String, Double> wall = admittance(job.settings());
    return solver ->
        wall.isEmpty()
            ? solver.scatter(k, damping(job), d)
            : solver.scatter(
                k,
                damping(job),
                d,
                wall.getOrDefault("B", 0.0),
                wall.getOrDefault("B" + ParameterValues.IMAGINARY, 0.0));
  }

  private static double damping(Case job) {
    return job.left().parameters().getOrDefault("k" + ParameterValues.IMAGINARY, 0.0);
  }

  /** The parts of B; none for soft walls. */
  private static Map<String, Double> admittance(Settings settings) {
    Map<String, Double> parts = new TreeMap<>();
    if (settings.flag(Key.HARD) && settings.has(Key.ADMITTANCE)) {
      throw new IllegalArgumentException(
          "hard walls have the admittance 0, so give only one of the two");
    }
    if (settings.flag(Key.HARD) || settings.has(Key.ADMITTANCE)) {
      ParameterValues.put(
          parts, "B", settings.flag(Key.HARD) ? "0" : settings.text(Key.ADMITTANCE));
    }
    return parts;
  }

  @Override
  String meaning(Settings settings) {
    return admittance(settings).isEmpty() ? "density of the combined field" : "total field";
  }

  @Override
  void report(Case job, Found found, JsonObject figures) {
    addTotals(found, figures);
    if (found.answer().quantities().containsKey("cross_section")) {
      figures.addProperty("cross_section", found.answer().get("cross_section").real()[0]);
    }
  }

  @Override
  List<Column> ownColumns() {
    return List.of(new Column("cross_section", "cross section", "%.8g"));
  }

  @Override
  Stream<String> ownLines(JsonObject figures) {
    return figures.has("cross_section")
        ? Stream.of(
            "cross section "
                + Figures.known(figures, "cross_section", figures.get("cross_section")))
        : Stream.empty();
  }
}
