package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.AccuracyException;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Estimate;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.SolveRequest;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.Solved;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.input.NumberTable;
import org.h2bem.experiments.internal.input.Planes;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.Jvm;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.mesh.Meshes;

/**
 * What all boundary problems share: one solve or a refinement, the points of --at, and their
 * figures.
 */
abstract class SolveTask implements Task {
  private static final int SHOWN_VALUES = 20;

  /** The keys of this problem alone. */
  abstract Set<Key> ownKeys();

  /** The problem, for a solver on the case's mesh or on a finer one. */
  abstract Function<BoundarySolver, Solved> problem(Case job, Session session) throws IOException;

  /** Adds the problem's own figures. */
  abstract void report(Case job, Found found, JsonObject figures);

  /** What its density is, in a few words. */
  abstract String meaning(Settings settings);

  /** The columns of its result. */
  abstract List<Column> ownColumns();

  abstract Stream<String> ownLines(JsonObject figures);

  /** Whether a refinement has to start from the case's own triangles. */
  boolean needsGivenMesh(Case job) {
    return false;
  }

  @Override
  public final Set<Key> keys() {
    return Stream.concat(
            Stream.of(
                Key.AT,
                Key.GRADIENT,
                Key.RESIDUAL,
                Key.FACTOR_EPS,
                Key.ACCURACY,
                Key.MAX_N,
                Key.FIXED,
                Key.PLANE),
            ownKeys().stream())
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
    Settings s = job.settings();
    if (fixedKernel && !job.left().name().equals(kernel())) {
      throw new IllegalArgumentException(
          name() + " has the kernel " + kernel() + "; for others, use dirichlet");
    }
    Planes.parse(s.text(Key.PLANE));
    return (request(job).points().length == 0
            ? ""
            : Hashes.of(job.folder().resolve(s.text(Key.AT))))
        + (s.has(Key.ACCURACY) ? job.mesh().surfaceHash() : "");
  }

  /** A tolerance that was not given is left to a refinement. */
  private static SolveRequest request(Case job) throws IOException {
    Settings s = job.settings();
    boolean refined = s.has(Key.ACCURACY);
    return new SolveRequest(
        refined ? s.number(Key.ACCURACY) : null,
        s.has(Key.DEGREE) ? s.whole(Key.DEGREE) : null,
        s.has(Key.MAX_N) ? s.whole(Key.MAX_N) : null,
        points(job),
        s.flag(Key.GRADIENT),
        !refined || s.text(Key.FIXED).contains("eps") ? s.tolerance(Key.ASSEMBLY_EPS) : null,
        s.tolerance(Key.FACTOR_EPS),
        !refined || s.text(Key.FIXED).contains("residual") ? s.tolerance(Key.RESIDUAL) : null,
        job.partitioning());
  }

  private static double[][] points(Case job) throws IOException {
    return job.settings().has(Key.AT)
        ? NumberTable.points(job.folder().resolve(job.settings().text(Key.AT)))
        : new double[0][];
  }

  @Override
  public final Outcome run(Case job, Session session) throws IOException {
    Settings s = job.settings();
    SolveRequest request = request(job);
    Function<BoundarySolver, Solved> problem =
        problem(job, session).compose(Planes.parse(s.text(Key.PLANE)));
    session.release();
    session.collect();
    session.step("solving for " + job.size() + " triangles");
    Estimate<?> estimate;
    Optional<String> shortfall = Optional.empty();
    try {
      estimate =
          request.solve(
              needsGivenMesh(job) || !s.has(Key.ACCURACY)
                  ? job.mesh().mesh()
                  : job.mesh().coarsest(),
              problem,
              s.compute().with(session.console()),
              step -> {
                session
                    .console()
                    .tell(Steps.line(step) + Steps.forecast(step, s.number(Key.ACCURACY)));
                // The next mesh may have four times as many unknowns.
                Jvm.expect(4L * step.unknowns(), 1);
              });
    } catch (AccuracyException missed) {
      estimate = missed.best();
      shortfall = Optional.of(Faults.describe(missed));
    }
    if (!session.isStudy() && !s.has(Key.ACCURACY)) {
      session
          .console()
          .notice("the mesh's error is not included in these digits; --accuracy E includes it");
    }
    return outcome(job, Found.of(estimate, request, meaning(s)), shortfall, session);
  }

  private Outcome outcome(Case job, Found found, Optional<String> shortfall, Session session) {
    JsonObject figures = figures(found.solution().statistics());
    report(job, found, figures);
    addPoints(found, figures);
    if (job.settings().has(Key.DEGREE) || found.steps() != null) {
      figures.addProperty("unknowns", found.solution().unknowns());
    }
    if (found.steps() != null) {
      found.steps().addTo(figures, found, shortfall.isEmpty());
    }
    for (double error : found.field().geometryError(job.mesh().mesh()).stream().toArray()) {
      figures.addProperty("geometry_error", error);
      if (error > 0) {
        session
            .console()
            .notice(
                String.format(
                    Locale.ROOT,
                    "the surface is taken as it is written; by its kinks, it is about %.0e off a smooth body, which no stated error includes",
                    error));
      }
    }
    return new Outcome(
        figures, null, shortfall, folder -> found.save(folder, session.console()::notice));
  }

  private static JsonObject figures(SolveStatistics statistics) {
    JsonObject figures = Json.merged(statistics);
    figures.remove("size");
    figures.addProperty(
        "memory_mb", figures.remove("matrix_bytes").getAsDouble() / Figures.MEGABYTE);
    figures.addProperty(
        "factorization_mb", figures.remove("factor_bytes").getAsDouble() / Figures.MEGABYTE);
    return figures;
  }

  /** The values and gradients at the points. */
  private static void addPoints(Found found, JsonObject figures) {
    int dimension = found.dimension();
    boolean complex = found.isComplex();
    if (found.points().length > 0) {
      figures.add("values", Figures.values(found.values(), dimension, complex));
    }
    found
        .derivatives()
        .forEach(
            (name, values) ->
                figures.add(
                    name, Figures.values(values, values.size() / found.points().length, complex)));
  }

  /** The density's integral, also over each part if there are several. */
  static void addTotals(Found found, JsonObject figures) {
    int dimension = found.dimension();
    boolean complex = found.isComplex();
    ComplexVector total = found.answer().get("total");
    figures.add("total", Figures.values(total, dimension, complex).get(0));
    figures.addProperty(
        "total_size",
        DoubleStream.concat(Arrays.stream(total.real()), Arrays.stream(total.imag()))
            .reduce(0, Math::hypot));
    figures.add("parts", Json.GSON.toJsonTree(found.mesh().partNames()));
    figures.add(
        "part_totals", Figures.values(found.answer().get("part_totals"), dimension, complex));
  }

  static Stream<String> totalLines(JsonObject f) {
    int parts =
        f.get("part_totals") instanceof JsonArray totals && totals.size() > 1
            ? Math.min(SHOWN_VALUES, totals.size())
            : 0;
    return Stream.concat(
        Stream.of("total        " + Figures.known(f, "total", f.get("total"))),
        IntStream.range(0, parts)
            .mapToObj(
                p ->
                    "  "
                        + Figures.known(f, "part_totals", f.getAsJsonArray("part_totals").get(p))
                        + "  "
                        + Escapes.plain(f.getAsJsonArray("parts").get(p).getAsString())));
  }

  @Override
  public final List<Column> columns() {
    return Stream.concat(
            ownColumns().stream(),
            Stream.of(
                new Column("estimated_error", "estimated error", "%.1e"),
                new Column("triangles", "last n", "%.0f"),
                new Column("unknowns", "unknowns", "%.0f"),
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
    List<String> lines = new ArrayList<>(Figures.line(f, "unknowns     %.0f", "unknowns").toList());
    lines.addAll(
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
    Steps.summary(f).ifPresent(lines::add);
    ownLines(f).forEach(lines::add);
    if (f.get("values") instanceof JsonArray values) {
      for (int p = 0; p < Math.min(SHOWN_VALUES, values.size()); p++) {
        lines.add(
            String.format(
                Locale.ROOT, "point %-6d %s", p + 1, Figures.known(f, "values", values.get(p))));
        for (String name : Found.DERIVATIVES) {
          if (f.get(name) instanceof JsonArray all) {
            lines.add(
                String.format(
                    Locale.ROOT,
                    "  %-10s %s",
                    Found.singular(name),
                    Figures.known(f, name, all.get(p))));
          }
        }
      }
      if (values.size() > SHOWN_VALUES) {
        lines.add(
            "and " + (values.size() - SHOWN_VALUES) + " more points, which --json and --out give");
      }
    }
    return lines;
  }
}
