package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.NumberTable;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.mesh.Meshes;

/** What all boundary problems share: the solver's settings and figures, and the points of --at. */
abstract class SolveTask implements Task {
  private static final int SHOWN_VALUES = 20;

  /** The keys of this problem alone. */
  abstract Set<Key> ownKeys();

  /** The columns of its result. */
  abstract List<Column> ownColumns();

  abstract Stream<String> ownLines(JsonObject figures);

  @Override
  public final Set<Key> keys() {
    return Stream.concat(Stream.of(Key.AT, Key.RESIDUAL, Key.FACTOR_EPS), ownKeys().stream())
        .collect(Collectors.toSet());
  }

  @Override
  public String describe(Settings settings) {
    return name();
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return estimate.operator(true) + estimate.factors(true);
  }

  @Override
  public final void warmUp(Settings settings) {
    BoundarySolver solver =
        BoundarySolver.on(
            Galerkin.on(Meshes.sphere(4608)).with(settings.compute()), Tolerance.of(1e-4));
    IntStream.range(0, 2).forEach(round -> solver.capacitance());
  }

  /** Reads the points once, so that a bad file is refused before any work. */
  final String checkCommon(Case job, boolean fixedKernel) throws IOException {
    if (fixedKernel && !job.left().name().equals(kernel())) {
      throw new IllegalArgumentException(
          name() + " has the kernel " + kernel() + "; for others, use dirichlet");
    }
    return points(job).length == 0
        ? ""
        : Hashes.of(job.folder().resolve(job.settings().text(Key.AT)));
  }

  static double[][] points(Case job) throws IOException {
    return job.settings().has(Key.AT)
        ? NumberTable.points(job.folder().resolve(job.settings().text(Key.AT)))
        : new double[0][];
  }

  static BoundarySolver solver(Case job, Galerkin galerkin, Session session) {
    Settings s = job.settings();
    session.release();
    session.collect();
    session.step("solving for " + job.size() + " triangles");
    return BoundarySolver.on(galerkin, s.tolerance(Key.ASSEMBLY_EPS))
        .with(s.tolerance(Key.FACTOR_EPS), s.tolerance(Key.RESIDUAL));
  }

  static JsonObject figures(SolveStatistics statistics) {
    JsonObject figures = Json.merged(statistics);
    figures.addProperty(
        "memory_mb", figures.remove("matrix_bytes").getAsDouble() / Figures.MEGABYTE);
    figures.addProperty(
        "factorization_mb", figures.remove("factor_bytes").getAsDouble() / Figures.MEGABYTE);
    return figures;
  }

  @Override
  public final List<Column> columns() {
    return Stream.concat(
            ownColumns().stream(),
            Stream.of(
                new Column("assembly_seconds", "assembly/s", "%.2f"),
                new Column("factor_seconds", "factor/s", "%.2f"),
                new Column("solve_seconds", "solve/s", "%.2f"),
                new Column("iterations", "steps", "%.0f"),
                new Column("residual", "residual", "%.1e"),
                new Column("memory_mb", "Mem/MB", "%.1f"),
                new Column("factorization_mb", "", "%.1f"),
                new Column("assembly_error", "", "%.1e"),
                new Column("factor_error", "", "%.1e")))
        .toList();
  }

  @Override
  public final List<Column> phases() {
    return List.of(
        new Column("assembly_seconds", "assembly", ""),
        new Column("factor_seconds", "factorisation", ""),
        new Column("solve_seconds", "iteration", ""));
  }

  @Override
  public final Optional<Column> convergent(JsonObject figures) {
    return ownColumns().stream()
        .filter(column -> figures.get(column.key()) instanceof JsonPrimitive)
        .findFirst();
  }

  @Override
  public final List<String> lines(JsonObject f) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                Figures.format(
                    f,
                    "assembly     %.2f s, %.1f MB, error %.1e",
                    "assembly_seconds",
                    "memory_mb",
                    "assembly_error"),
                Figures.format(
                    f,
                    "factors      %.2f s, %.1f MB, error %.1e",
                    "factor_seconds",
                    "factorization_mb",
                    "factor_error"),
                Figures.format(
                    f,
                    "solve        %.2f s, %.0f steps, residual %.1e",
                    "solve_seconds",
                    "iterations",
                    "residual")));
    ownLines(f).forEach(lines::add);
    if (f.get("values") instanceof JsonArray values) {
      IntStream.range(0, Math.min(SHOWN_VALUES, values.size()))
          .forEach(
              p ->
                  lines.add(
                      String.format(
                          Locale.ROOT, "point %-6d %s", p + 1, Figures.text(values.get(p)))));
      if (values.size() > SHOWN_VALUES) {
        lines.add(
            "and " + (values.size() - SHOWN_VALUES) + " more points, which --json and --out give");
      }
    }
    return lines;
  }
}
