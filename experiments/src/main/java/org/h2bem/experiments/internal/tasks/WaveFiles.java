package org.h2bem.experiments.internal.tasks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.Field;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.experiments.internal.io.Pictures;
import org.h2bem.mesh.Mesh;
import org.h2bem.plots.internal.FieldPicture;
import org.h2bem.plots.internal.PolarChart;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The far field of any wave outside a body, and the picture of a scattered one. */
final class WaveFiles {
  private static final int ANGLES = 360;
  private static final int PIXELS = 300;

  /** The picture's half width, in radii of the body's box. */
  private static final double VIEW = 2;

  /** A colour scale shows no smaller error. */
  private static final Tolerance VISIBLE = Tolerance.of(1e-2);

  private WaveFiles() {}

  static void write(Path folder, Mesh mesh, BoundarySolution wave, Consumer<String> notices)
      throws IOException {
    Vector3dc d = wave.direction();
    // The plane holds d, and the electric field or else the axis that is least along d.
    Vector3d across =
        wave.polarisation()
            .map(
                p ->
                    new Vector3d(p.real()).length() > 0.5
                        ? new Vector3d(p.real())
                        : new Vector3d(p.imag()))
            .orElse(new Vector3d().setComponent(d.minComponent(), 1));
    across.fma(-across.dot(d), d).normalize();
    OptionalDouble k = wave.radiatedWaveNumber();
    if (k.isPresent()) {
      writeFarField(folder, wave, k.getAsDouble(), d, across);
    } else if (wave.incident().isPresent()) {
      notices.accept("a damped wave has no far field");
    }
    if (wave.incident().isPresent() && wave.polarisation().isEmpty()) {
      writePlane(folder, mesh, wave, wave.incident().orElseThrow(), d, across);
    }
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
    int width = 2 * far.size() / ANGLES;
    double[] parts = far.interleaved();
    double[] sizes =
        IntStream.range(0, ANGLES)
            .mapToDouble(
                a -> Arrays.stream(parts, width * a, width * (a + 1)).reduce(0, Math::hypot))
            .toArray();
    SolutionFiles.table(
        folder.resolve("far-field.csv"),
        List.of(
            ("degrees d1 d2 d3 "
                    + (width == 2 ? "real imag" : "real1 imag1 real2 imag2 real3 imag3")
                    + " abs")
                .split(" ")),
        IntStream.range(0, ANGLES)
            .mapToObj(
                a ->
                    Stream.of(
                            new double[] {a},
                            directions[a],
                            Arrays.copyOfRange(parts, width * a, width * (a + 1)),
                            new double[] {sizes[a]})
                        .flatMapToDouble(Arrays::stream)
                        .toArray()));
    Pictures.save(
        PolarChart.of(
            "Size of the far field, k = " + (float) k,
            "0\u00b0 is "
                + (wave.incident().isPresent() ? "the direction of incidence " : "")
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

    int[] kept =
        IntStream.range(0, grid.length)
            .filter(p -> outside[p] && !wave.isBehindPlane(grid[p]))
            .toArray();
    double[][] points = Arrays.stream(kept).mapToObj(p -> grid[p]).toArray(double[][]::new);
    double[] scattered = wave.valuesAt(points, VISIBLE).real();
    double[] arriving = incident.at(points).real();
    double[] total = DoubleStream.generate(() -> Double.NaN).limit(grid.length).toArray();
    IntStream.range(0, kept.length).forEach(p -> total[kept[p]] = scattered[p] + arriving[p]);
    // A point source would take up the whole scale.
    double[] sizes =
        Arrays.stream(total).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    double most = sizes.length == 0 ? 0 : 1.5 * sizes[(int) (0.97 * sizes.length)];
    Arrays.setAll(total, p -> Math.max(-most, Math.min(most, total[p])));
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
}
