package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.h2bem.bem.Expression;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.io.BlockPictures;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.NumPy;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;

/** An expression in operators and saved matrices. */
public final class EvalTask implements Task {
  /** The value of an expression, with its figures. */
  public record Evaluated(H2Matrix matrix, Outcome outcome) {}

  /** A step as it is stored. */
  private record Step(
      String expression, double seconds, double norm, double error, double memoryMb) {}

  @Override
  public String name() {
    return "eval";
  }

  @Override
  public Set<Key> keys() {
    return Set.of(Key.EXPRESSION, Key.LOAD, Key.METHOD, Key.VERIFY, Key.POINTS, Key.DIAGONAL);
  }

  @Override
  public String describe(Settings settings) {
    return settings.text(Key.EXPRESSION) + ", " + settings.text(Key.KERNEL);
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return estimate.operator(!settings.text(Key.EXPRESSION).contains("K"))
        + 3 * estimate.result(false);
  }

  @Override
  public void warmUp(Settings settings) {
    new ProductTask().warmUp(settings);
  }

  /** The setting has one NAME=FILE on each line. */
  private static Map<String, Path> files(Case job) {
    Map<String, Path> files = new TreeMap<>();
    job.settings()
        .text(Key.LOAD)
        .lines()
        .filter(line -> !line.isBlank())
        .forEach(
            line -> {
              String[] parts = line.strip().split("\\s*=\\s*", 2);
              if (parts.length < 2
                  || !parts[0].matches("[\\p{L}_][\\p{L}\\d_]*")
                  || files.put(parts[0], job.folder().resolve(parts[1])) != null) {
                throw new IllegalArgumentException(
                    "load takes NAME=FILE with a name of its own, as in A=matrix.h2; got '"
                        + line
                        + "'");
              }
            });
    return files;
  }

  private static Expression expression(Case job) {
    Settings s = job.settings();
    Expression expression =
        Expression.of(s.text(Key.EXPRESSION), s.params(), files(job).keySet())
            .with(s.choice(Key.METHOD, ProductMethod.class), s.flag(Key.VERIFY));
    return s.has(Key.DEGREE) ? expression.withDegree(s.whole(Key.DEGREE)) : expression;
  }

  @Override
  public Input check(Case job) throws IOException {
    if (job.settings().flag(Key.VERIFY)) {
      Case.requireDenseSize("verify", job.size(), job.realUnknownsEach());
    }
    Set<String> names = expression(job).names();
    for (String name : job.isOnPoints() ? names : Set.<String>of()) {
      if (name.matches("[KM]|W|[GKM][01][01]")
          && !files(job).containsKey(name)
          && !job.settings().params().containsKey(name)) {
        throw new IllegalArgumentException(
            "points have G, the kernel's matrix, and I; " + name + " needs a mesh");
      }
    }
    StringBuilder hash = new StringBuilder();
    for (Map.Entry<String, Path> file : files(job).entrySet()) {
      if (!names.contains(file.getKey())) {
        throw new IllegalArgumentException(
            "the expression does not name the loaded " + file.getKey());
      }
      hash.append(Hashes.ofEnd(file.getValue()));
    }
    return new Input(names, hash.toString());
  }

  @Override
  public Outcome run(Case job, Session session) throws IOException {
    return evaluate(job, session, false).outcome;
  }

  /** With {@code drawn}, the blocks of each step are kept for their pictures. */
  public Evaluated evaluate(Case job, Session session, boolean drawn) throws IOException {
    Settings s = job.settings();
    session.release();
    session.collect();
    session.step("evaluating");
    Map<String, H2Matrix> loaded = new TreeMap<>();
    for (Map.Entry<String, Path> file : files(job).entrySet()) {
      loaded.put(
          file.getKey(), H2Matrix.load(file.getValue()).on(s.compute().with(session.console())));
    }
    Expression.Operators operators =
        job.mesh().triangles() == 0
            ? null
            : new Expression.Operators(
                job.galerkin(job.mesh().mesh(), session.console()),
                job.left().kernel(),
                s.tolerance(Key.ASSEMBLY_EPS));
    List<Step> steps = new ArrayList<>();
    List<List<double[]>> blocks = new ArrayList<>();
    Consumer<Expression.Step> listener =
        step -> {
          steps.add(
              new Step(
                  step.expression(),
                  step.seconds(),
                  step.norm(),
                  step.error(),
                  step.storageBytes() / Figures.MEGABYTE));
          blocks.add(drawn ? BlockPictures.rows(step.structure()) : List.of());
        };
    if (job.isOnPoints() && expression(job).names().contains("G") && !loaded.containsKey("G")) {
      long start = System.nanoTime();
      H2Matrix g =
          job.cloud(session.console()).matrix(job.left().kernel(), s.tolerance(Key.ASSEMBLY_EPS));
      listener.accept(
          new Expression.Step(
              "assembly",
              (System.nanoTime() - start) / 1e9,
              g.storageBytes(),
              g.norm(),
              g.measuredError().orElseThrow(),
              g.structure()));
      loaded.put("G", g);
    }
    H2Matrix value = expression(job).evaluate(operators, loaded, s.tolerance(Key.EPS), listener);
    JsonObject figures = new JsonObject();
    figures.addProperty("rows", value.rows());
    figures.addProperty("columns", value.columns());
    figures.addProperty("seconds", steps.stream().mapToDouble(Step::seconds).sum());
    Operands.describe(value, figures);
    figures.addProperty("norm", steps.get(steps.size() - 1).norm());
    figures.addProperty(
        "max_step_error", steps.stream().mapToDouble(Step::error).max().orElseThrow());
    figures.add("steps", Json.GSON.toJsonTree(steps));
    return new Evaluated(
        value,
        new Outcome(
            figures,
            null,
            Optional.empty(),
            folder -> NumPy.writeResult(folder, value),
            null,
            folder -> {
              for (int k = 0; k < steps.size(); k++) {
                Pictures.save(
                    BlockPictures.ranks(
                        steps.get(k).expression,
                        job.size() == 0
                            ? String.join(", ", s.text(Key.LOAD).lines().toList())
                            : s.subject(),
                        blocks.get(k)),
                    folder,
                    k + 1 < steps.size() ? "blocks-" + (k + 1) : "blocks");
              }
            }));
  }

  @Override
  public List<Column> columns() {
    return Stream.concat(
            Stream.of(
                new Column("norm", "norm", "%.6g"),
                new Column("seconds", "total/s", "%.2f"),
                new Column("memory_mb", "Mem/MB", "%.1f"),
                new Column("max_step_error", "worst step", "%.1e")),
            Operands.COLUMNS.stream())
        .toList();
  }

  @Override
  public List<Column> phases() {
    return List.of(new Column("seconds", "all steps", ""));
  }

  @Override
  public List<String> lines(JsonObject figures) {
    return Stream.concat(
            Stream.of("  time/s       MB       norm    error  step"),
            figures.getAsJsonArray("steps").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(
                    step ->
                        Figures.format(
                                step,
                                "%8.2f %8.1f %10.3e %8.1e  ",
                                "seconds",
                                "memory_mb",
                                "norm",
                                "error")
                            + Escapes.plain(step.get("expression").getAsString())))
        .toList();
  }
}
