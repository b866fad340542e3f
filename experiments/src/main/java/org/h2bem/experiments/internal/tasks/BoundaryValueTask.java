package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Solved;
import org.h2bem.bem.Space;
import org.h2bem.bem.SurfaceFunction;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.input.DataFile;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** The Dirichlet or the Neumann problem, with data from a formula, a file or a known solution. */
public final class BoundaryValueTask extends SolveTask {
  private static final int PROBES = 200;

  private final boolean neumann;

  public BoundaryValueTask(boolean neumann) {
    this.neumann = neumann;
  }

  @Override
  public String name() {
    return neumann ? "neumann" : "dirichlet";
  }

  @Override
  Set<Key> ownKeys() {
    return Set.of(Key.DATA, Key.EXACT, Key.EXTERIOR, Key.DATA_ORDER);
  }

  @Override
  public String describe(Settings s) {
    return (s.flag(Key.EXTERIOR) ? "exterior " : "interior ")
        + name()
        + " with "
        + s.text(s.has(Key.EXACT) ? Key.EXACT : Key.DATA)
        + ", "
        + s.text(Key.KERNEL);
  }

  @Override
  public double bytes(MemoryEstimate estimate, Settings settings) {
    return estimate.operator(!neumann) + estimate.factors(!neumann);
  }

  @Override
  public Input check(Case job) throws IOException {
    if (job.settings().has(Key.DATA) == job.settings().has(Key.EXACT)) {
      throw new IllegalArgumentException(
          name() + " needs either data or exact, as in --data 'x1*x2'");
    }
    Optional<Path> file = file(job);
    int dimension = job.left().kernel().dimension();
    if (file.isPresent()) {
      read(job, file.get(), job.mesh().mesh(), notice -> {});
    } else if (job.settings().has(Key.DATA_ORDER)) {
      throw new IllegalArgumentException("the order of data applies to a file, not to a formula");
    } else if (field(job).dimension() != dimension) {
      throw new IllegalArgumentException(
          "this kernel needs data with "
              + (dimension == 1 ? "one component" : dimension + " components, as in [1, 0, 0]"));
    }
    return new Input(
        file.isPresent() ? Set.of() : field(job).parameters(),
        checkCommon(job, false) + (file.isPresent() ? Hashes.of(file.get()) : ""));
  }

  private static Optional<Path> file(Case job) {
    String data = job.settings().text(Key.DATA);
    return data.matches("(?is).*\\.(csv|npy|txt|tsv|dat)")
        ? Optional.of(job.folder().resolve(data))
        : Optional.empty();
  }

  private static ComplexVector read(Case job, Path file, Mesh mesh, Consumer<String> notices)
      throws IOException {
    return new DataFile(file, job.settings().choice(Key.DATA_ORDER, DataFile.Order.class))
        .read(mesh, job.left().kernel().dimension(), job.left().kernel().isComplex(), notices);
  }

  private static Field field(Case job) {
    return Field.of(
        job.settings().text(job.settings().has(Key.EXACT) ? Key.EXACT : Key.DATA),
        job.settings().params());
  }

  @Override
  boolean needsGivenMesh(Case job) {
    return file(job).isPresent();
  }

  static BoundarySolver.Side side(Settings settings) {
    return settings.flag(Key.EXTERIOR)
        ? BoundarySolver.Side.EXTERIOR
        : BoundarySolver.Side.INTERIOR;
  }

  @Override
  Function<BoundarySolver, Solved> problem(Case job, Session session) throws IOException {
    Kernel kernel = job.left().kernel();
    BoundarySolver.Side side = side(job.settings());
    Optional<Path> file = file(job);
    ComplexVector rows =
        file.isPresent()
            ? read(job, file.get(), job.mesh().mesh(), session.console()::notice)
            : null;
    if (rows != null) {
      return solver ->
          neumann
              ? solver.neumann(kernel, side, solver.inherited(rows, kernel.dimension()))
              : solver.dirichlet(kernel, side, solver.inherited(rows, kernel.dimension()));
    }
    Field data = field(job);
    return solver ->
        !neumann
            ? solver.dirichletOf(kernel, side, data)
            : job.settings().has(Key.EXACT)
                ? solver.neumannLike(kernel, side, data)
                : solver.neumannOf(kernel, side, data);
  }

  @Override
  String meaning(Settings settings) {
    return neumann ? "solution on the surface" : "density of the single layer";
  }

  @Override
  void report(Case job, Found found, JsonObject figures) {
    BoundarySolution solution = found.field();
    Mesh mesh = found.mesh();
    SurfaceFunction density = solution.function();
    addTotals(found, figures);
    figures.addProperty("resonant", solution.isResonant());
    if (job.settings().has(Key.EXACT)) {
      double[][] probes =
          found.points().length > 0
              ? found.points()
              : probes(density, solution, side(job.settings()));
      if (probes.length > 0) {
        figures.addProperty(
            "error",
            error(
                found.points().length > 0 ? found.values() : solution.valuesAt(probes),
                field(job).at(probes),
                i -> 1));
      }
      if (neumann && mesh.enclosureFault().isEmpty()) {
        figures.addProperty(
            "surface_error",
            error(
                solution.density(),
                field(job)
                    .values(
                        density.isCurved() ? Space.discontinuous(mesh, 0) : Space.constant(mesh)),
                i -> mesh.area(i / found.dimension())));
      }
    }
  }

  /**
   * Points on the problem's side, as far from some triangles as that allows, up to a third of the
   * body's radius.
   */
  private static double[][] probes(
      SurfaceFunction density, BoundarySolution solution, BoundarySolver.Side side) {
    double[][] triangles = density.triangles();
    int n = triangles.length;
    double depth =
        Math.sqrt(Arrays.stream(triangles).mapToDouble(row -> row[3]).sum() / (4 * Math.PI)) / 3;
    for (int attempt = 0; attempt < 8; attempt++, depth /= 3) {
      double step = side == BoundarySolver.Side.EXTERIOR ? depth : -depth;
      // Each candidate is followed by the point twice as deep, which shows that it keeps clear of
      // the far wall.
      double[][] candidates =
          IntStream.range(0, 2 * PROBES)
              .mapToObj(
                  k -> {
                    int probe = k / 2;
                    int t = (int) (probe * 0.6180339887 * n % n);
                    Vector3d point =
                        new Vector3d(triangles[t])
                            .fma(step * (1 + k % 2), density.mesh().normal(t));
                    return new double[] {point.x, point.y, point.z};
                  })
              .toArray(double[][]::new);
      boolean[] inside = solution.contains(candidates);
      double[][] kept =
          IntStream.range(0, PROBES)
              .filter(k -> inside[2 * k] && inside[2 * k + 1])
              .mapToObj(k -> candidates[2 * k])
              .toArray(double[][]::new);
      if (kept.length > PROBES / 2) {
        return kept;
      }
    }
    return new double[0][];
  }

  /** Relative, or absolute where the exact values vanish. */
  private static double error(
      ComplexVector computed, ComplexVector exact, IntToDoubleFunction weight) {
    double size = norm(exact, ComplexVector.of(new double[exact.size()]), weight);
    return norm(computed, exact, weight) / (size == 0 ? 1 : size);
  }

  private static double norm(ComplexVector a, ComplexVector minus, IntToDoubleFunction weight) {
    return Math.sqrt(
        IntStream.range(0, a.size())
            .mapToDouble(
                i ->
                    weight.applyAsDouble(i)
                        * (Math.pow(a.real()[i] - minus.real()[i], 2)
                            + Math.pow(a.imag()[i] - minus.imag()[i], 2)))
            .sum());
  }

  @Override
  List<Column> ownColumns() {
    return List.of(
        new Column("error", "error", "%.2e"),
        new Column("surface_error", "surface error", "%.2e"),
        new Column("total_size", "|total|", "%.8g"));
  }

  @Override
  Stream<String> ownLines(JsonObject f) {
    return Stream.of(
            totalLines(f),
            Figures.line(f, "error        %.2e at the points", "error"),
            Figures.line(f, "error        %.2e on the surface", "surface_error"))
        .flatMap(lines -> lines);
  }
}
