package org.h2bem.experiments.internal.tasks;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Solved;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.mesh.Mesh;
import org.h2bem.plots.internal.FieldPicture;
import org.h2bem.plots.internal.PolarChart;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A plane wave that a soft, a hard or an absorbing body scatters. */
public final class ScatteringTask extends SolveTask {
  private static final int ANGLES = 360;
  private static final int PIXELS = 300;

  /** The picture's half width, in radii of the body's box. */
  private static final double VIEW = 2;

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
  Export report(Case job, Found found, Session session) {
    Mesh mesh = found.mesh();
    double k = job.left().parameters().getOrDefault("k", 1.0);
    double damping = damping(job);
    Vector3d d = direction(job.settings());
    BoundarySolution wave = found.field();
    addTotals(found, 1, true);
    addPoints(found, 1, true);
    if (damping == 0) {
      found.figures().addProperty("cross_section", found.answer().get("cross_section").real()[0]);
    }
    return folder -> {
      new SolutionFiles(folder, 1, true)
          .write(
              found,
              wave.density(),
              admittance(job.settings()).isEmpty()
                  ? "density of the combined field"
                  : "total field");
      // The plane holds d and the axis that is least along it.
      Vector3d across = new Vector3d().setComponent(d.minComponent(), 1);
      across.fma(-across.dot(d), d).normalize();
      if (damping == 0) {
        writeFarField(folder, wave, k, d, across);
      } else {
        session.console().notice("a damped wave has no far field");
      }
      writePlane(
          folder,
          mesh,
          wave,
          Field.of(
              "exp(i*k*(a*x1 + b*x2 + c*x3))",
              Map.of("k", k, "k.imag", damping, "a", d.x, "b", d.y, "c", d.z)),
          d,
          across);
    };
  }

  private static double[] point(
      Vector3dc origin, double along, Vector3dc d, double aside, Vector3dc across) {
    Vector3d p = new Vector3d(origin).fma(along, d).fma(aside, across);
    return new double[] {p.x, p.y, p.z};
  }

  private static String axis(Vector3dc v) {
    return String.format(Locale.ROOT, "(%.2g, %.2g, %.2g)", v.x(), v.y(), v.z())
        .replaceAll("\\.0\\b", "");
  }

  private static void writeFarField(
      Path folder, BoundarySolution wave, double k, Vector3dc d, Vector3dc across)
      throws IOException {
    double[][] directions =
        IntStream.range(0, ANGLES)
            .mapToObj(
                a ->
                    point(
                        new Vector3d(),
                        Math.cos(Math.toRadians(a)),
                        d,
                        Math.sin(Math.toRadians(a)),
                        across))
            .toArray(double[][]::new);
    ComplexVector far = wave.farField(k, directions);
    double[] sizes =
        IntStream.range(0, ANGLES)
            .mapToDouble(a -> Math.hypot(far.real()[a], far.imag()[a]))
            .toArray();
    SolutionFiles.table(
        folder.resolve("far-field.csv"),
        List.of("degrees", "d1", "d2", "d3", "real", "imag", "abs"),
        IntStream.range(0, ANGLES)
            .mapToObj(
                a ->
                    new double[] {
                      a,
                      directions[a][0],
                      directions[a][1],
                      directions[a][2],
                      far.real()[a],
                      far.imag()[a],
                      sizes[a]
                    }));
    Pictures.save(
        PolarChart.of(
            "Size of the far field, k = " + k,
            "0\u00b0 is the direction of incidence "
                + axis(d)
                + ", and 90\u00b0 is "
                + axis(across),
            sizes),
        folder,
        "far-field");
  }

  private static void writePlane(
      Path folder, Mesh mesh, BoundarySolution wave, Field incident, Vector3dc d, Vector3dc across)
      throws IOException {
    Vector3d min = mesh.vertex(0);
    Vector3d max = mesh.vertex(0);
    IntStream.range(0, mesh.vertexCount())
        .mapToObj(mesh::vertex)
        .forEach(
            vertex -> {
              min.min(vertex);
              max.max(vertex);
            });
    double half = VIEW * min.distance(max) / 2;
    Vector3d centre = min.lerp(max, 0.5);
    IntToDoubleFunction place = pixel -> half * ((2 * pixel + 1.0) / PIXELS - 1);
    double[][] grid =
        IntStream.range(0, PIXELS * PIXELS)
            .mapToObj(
                p ->
                    point(
                        centre,
                        place.applyAsDouble(p % PIXELS),
                        d,
                        place.applyAsDouble(p / PIXELS),
                        across))
            .toArray(double[][]::new);
    boolean[] outside = wave.contains(grid);
    int[] kept = IntStream.range(0, grid.length).filter(p -> outside[p]).toArray();
    double[][] points = Arrays.stream(kept).mapToObj(p -> grid[p]).toArray(double[][]::new);
    double[] scattered = wave.valuesAt(points).real();
    double[] arriving = incident.at(points).real();
    double[] total = DoubleStream.generate(() -> Double.NaN).limit(grid.length).toArray();
    IntStream.range(0, kept.length).forEach(p -> total[kept[p]] = scattered[p] + arriving[p]);
    Pictures.savePng(
        FieldPicture.of(
            "Incident plus scattered wave, real part",
            "along " + axis(d) + ", from the body's centre",
            "along " + axis(across),
            half,
            total),
        folder,
        "field");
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
