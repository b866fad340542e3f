package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.Estimate;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshWriter;
import org.h2bem.plots.internal.LineChart;

/** A refinement as figures, lines and files. */
public record Steps(List<Estimate.Step> all, double error, double accuracy) {
  /** A step lists a quantity with at most this many numbers. */
  private static final int LISTED = 400;

  static String line(Estimate.Step step) {
    // A total that cancels says nothing of the progress.
    Map.Entry<String, ComplexVector> first =
        step.answer().quantities().entrySet().stream()
            .filter(
                entry ->
                    !entry.getKey().equals("total")
                        || Math.abs(entry.getValue().real()[0])
                            > 0.5 * step.answer().scales().getOrDefault("total", 0.0))
            .findFirst()
            .orElseThrow();
    double value =
        Arrays.stream(first.getValue().real())
            .reduce(0, (a, b) -> Math.abs(b) > 1.001 * Math.abs(a) ? b : a);
    double bound = step.error() * step.answer().scales().getOrDefault(first.getKey(), 0.0);
    return String.format(
        Locale.ROOT,
        "  n = %-7d degree %d, %s %s, %s, %.1f s",
        step.triangles(),
        step.degree(),
        first.getKey(),
        bound > 0 && Double.isFinite(bound)
            ? Figures.rounded(value, BigDecimal.valueOf(bound).round(new MathContext(2)))
            : String.format(Locale.ROOT, "%.4g", value),
        Double.isFinite(step.error())
            ? String.format(Locale.ROOT, "error about %.1e", step.error())
            : "no estimate yet",
        step.seconds());
  }

  static Optional<String> summary(JsonObject f) {
    return !f.has("reached")
        ? Optional.empty()
        : Optional.of(
            (f.get("reached").getAsBoolean() ? "accuracy     " : "NOT REACHED  ")
                + (f.has("estimated_error")
                    ? Figures.format(f, "estimated error %.1e", "estimated_error")
                    : "no estimate of the error")
                + " after "
                + f.getAsJsonArray("steps").size()
                + " steps"
                + (f.get("zeros") instanceof JsonArray zeros
                    ? zeros.asList().stream()
                        .map(JsonElement::getAsString)
                        .collect(Collectors.joining(" and ", "; ", ": 0 within an absolute bound"))
                    : ""));
  }

  void addTo(JsonObject figures, Found found, boolean reached) {
    figures.addProperty("triangles", found.mesh().triangleCount());
    figures.addProperty("reached", reached);
    if (Double.isFinite(error)) {
      JsonObject absolute = new JsonObject();
      found.answer().scales().forEach((name, scale) -> absolute.addProperty(name, scale * error));
      figures.addProperty("estimated_error", error);
      figures.add("absolute_errors", absolute);
      if (!found.answer().zeros().isEmpty()) {
        figures.add("zeros", Json.GSON.toJsonTree(found.answer().zeros()));
      }
    }
    JsonArray steps = new JsonArray();
    for (Estimate.Step step : all) {
      JsonObject answer = new JsonObject();
      step.answer()
          .quantities()
          .forEach(
              (name, values) -> {
                if (values.size() <= LISTED) {
                  answer.add(
                      name,
                      Figures.values(
                          values, 1, Arrays.stream(values.imag()).anyMatch(part -> part != 0)));
                }
              });
      JsonObject entry = new JsonObject();
      entry.addProperty("n", step.triangles());
      entry.addProperty("degree", step.degree());
      entry.addProperty("unknowns", step.unknowns());
      entry.add("answer", answer);
      entry.addProperty("seconds", step.seconds());
      if (Double.isFinite(step.error())) {
        entry.addProperty("estimated_error", step.error());
      }
      steps.add(entry);
    }
    figures.add("steps", steps);
  }

  void write(Path folder, Mesh mesh, Answer best) throws IOException {
    SafeFiles.writeText(folder.resolve("mesh.msh"), out -> MeshWriter.MSH.writeCurved(mesh, out));
    Map<Double, Double> errors = new TreeMap<>();
    Map<Double, Double> own = new TreeMap<>();
    Map<Double, Double> goal = new TreeMap<>();
    for (Estimate.Step step : all) {
      double n = step.unknowns();
      goal.put(n, accuracy);
      own.put(n, distance(step.answer(), best));
      if (Double.isFinite(step.error())) {
        errors.put(n, step.error());
      }
    }
    Pictures.save(
        LineChart.of(
            "Error of the answer",
            new LineChart.Axis("unknowns", LineChart.Scale.SIZE),
            new LineChart.Axis("relative error", LineChart.Scale.DECADES),
            List.of(
                LineChart.Curve.of(
                    "estimate for the best answer so far", LineChart.Kind.MEASURED, 0, errors),
                LineChart.Curve.of(
                    "each step alone, against the best answer", LineChart.Kind.MEASURED, 1, own),
                LineChart.Curve.of("the stated accuracy", LineChart.Kind.MODEL, 2, goal))),
        folder,
        "error");
  }

  private static double distance(Answer answer, Answer best) {
    return best.scales().entrySet().stream()
        .filter(scale -> scale.getValue() > 0)
        .mapToDouble(
            scale -> {
              ComplexVector a = answer.get(scale.getKey());
              ComplexVector b = best.get(scale.getKey());
              return IntStream.range(0, a.size())
                      .mapToDouble(
                          k -> Math.hypot(a.real()[k] - b.real()[k], a.imag()[k] - b.imag()[k]))
                      .max()
                      .orElse(0)
                  / scale.getValue();
            })
        .max()
        .orElse(0);
  }

  /**
   * The time that is left, if it is long. Each digit costs about five times the work, and a first
   * estimate five times the last step.
   */
  static String forecast(Estimate.Step step, double accuracy) {
    double seconds =
        step.seconds()
            * (Double.isFinite(step.error())
                ? 2 * Math.pow(5, Math.log10(Math.min(1, step.error()) / accuracy))
                : 5);
    return step.error() <= accuracy || seconds < 20
        ? ""
        : "; perhaps "
            + (seconds < 100
                ? 10 * Math.round(seconds / 10) + " s"
                : Math.round(seconds / 60) + " min")
            + " more";
  }
}
