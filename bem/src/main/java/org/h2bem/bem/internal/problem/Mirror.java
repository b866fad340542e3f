package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.Field;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Curvature;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * Up to three infinite planes across the axes, by images: the solution is odd about a plane on
 * which it vanishes, and even about a hard one. Faces that lie in the plane are left out.
 */
public final class Mirror {
  /** A potential of sources has died out at so many of the body's diameters. */
  private static final double FAR = 1e9;

  private final Plane plane;

  /** The planes before this one, whose body with its images is mirrored here. */
  private final @Nullable Mirror inner;

  private final Setup half;
  private final Setup whole;

  /** The half's triangles, in the order in which they and then their images come in the whole. */
  private final int[] kept;

  /** 1 if the body lies above the plane, and −1 if below. */
  private final double up;

  /** The axis is 0, 1 or 2. */
  public record Plane(int axis, double position, boolean hard) {
    public Plane {
      if (axis < 0 || axis > 2 || !Double.isFinite(position)) {
        throw new IllegalArgumentException(
            "a plane needs the axis 0, 1 or 2, and a finite position");
      }
    }

    /** The factor of the images in this plane. */
    double sign() {
      return hard ? 1 : -1;
    }
  }

  /** Null without planes. */
  public static @Nullable Mirror of(Setup body, List<Plane> planes) {
    Mirror mirror = null;
    for (Plane plane : planes) {
      mirror = new Mirror(mirror == null ? body : mirror.whole, plane, mirror);
    }
    return mirror;
  }

  private Mirror(Setup half, Plane plane, @Nullable Mirror inner) {
    this.inner = inner;
    this.half = half;
    this.plane = plane;
    Mesh mesh = half.mesh();
    double slack = 1e-9 * half.panels().diameter();
    DoubleSummaryStatistics heights =
        IntStream.range(0, mesh.triangleCount())
            .boxed()
            .flatMap(
                t ->
                    Surfaces.points(mesh, t, Surfaces.lattice(Surfaces.isCurved(mesh) ? 6 : 1))
                        .stream())
            .mapToDouble(this::height)
            .summaryStatistics();
    if (heights.getMin() < -slack && heights.getMax() > slack) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the body crosses the plane: its x%d runs from %.6g to %.6g",
              plane.axis + 1,
              heights.getMin() + plane.position,
              heights.getMax() + plane.position));
    }
    up = heights.getMax() > slack ? 1 : -1;
    IntPredicate onPlane = v -> Math.abs(height(mesh.vertex(v))) <= slack;
    kept =
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> !IntStream.range(0, 3).map(k -> mesh.corner(t, k)).allMatch(onPlane))
            .toArray();
    if (kept.length == 0) {
      throw new IllegalArgumentException("the whole surface lies in the plane");
    }
    whole = half.on(doubled(mesh, onPlane));
  }

  private Mesh doubled(Mesh mesh, IntPredicate onPlane) {
    int n = kept.length;
    int count = mesh.vertexCount();
    int[] corners =
        IntStream.range(0, 6 * n)
            .map(
                k -> {
                  int v = mesh.corner(kept[k / 3 % n], k < 3 * n ? k % 3 : (3 - k % 3) % 3);
                  return k < 3 * n || onPlane.test(v) ? v : count + v;
                })
            .toArray();
    int[] used = Arrays.stream(corners).distinct().sorted().toArray();
    Mesh both =
        mesh.divided(
            Arrays.stream(used)
                .mapToObj(v -> v < count ? mesh.vertex(v) : reflected(mesh.vertex(v - count)))
                .flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.z))
                .toArray(),
            Arrays.stream(corners).map(v -> Arrays.binarySearch(used, v)).toArray(),
            IntStream.range(0, 2 * n).map(t -> kept[t % n]).toArray(),
            true);
    Curvature surface = both.provenance().curvature();
    return surface == null
        ? both
        : both.with(
            both.provenance()
                .with(
                    new Curvature() {
                      @Override
                      public Vector3d point(int triangle, Vector3dc flat) {
                        return points(triangle, List.of(new Vector3d(flat))).get(0);
                      }

                      @Override
                      public List<Vector3d> points(int triangle, List<Vector3d> flat) {
                        return triangle < n
                            ? surface.points(triangle, flat)
                            : surface
                                .points(
                                    triangle, flat.stream().map(Mirror.this::reflected).toList())
                                .stream()
                                .map(Mirror.this::reflected)
                                .collect(Collectors.toList());
                      }

                      @Override
                      public int order() {
                        return surface.order();
                      }
                    }));
  }

  private double height(Vector3dc point) {
    return point.get(plane.axis) - plane.position;
  }

  private Vector3d reflected(Vector3dc point) {
    return new Vector3d(point).setComponent(plane.axis, plane.position - height(point));
  }

  /** The body and its image. */
  public Setup whole() {
    return whole;
  }

  /** The body alone. */
  Setup half() {
    return inner == null ? half : inner.half();
  }

  /** The body and its images. */
  int copies() {
    return inner == null ? 2 : 2 * inner.copies();
  }

  /** The factor of a triangle of the whole against the body's triangle that it is an image of. */
  double sign(int triangle) {
    return (isImage(triangle) ? plane.sign() : 1)
        * (inner == null ? 1 : inner.sign(kept[triangle % kept.length]));
  }

  private boolean isImage(int triangle) {
    return triangle >= kept.length;
  }

  public boolean isBehind(double[] point) {
    return up * height(new Vector3d(point)) < -1e-9 * half.panels().diameter()
        || (inner != null && inner.isBehind(point));
  }

  /** Data with one number for each triangle. */
  public ComplexVector extended(ComplexVector data) {
    return Entries.map(
        inner == null ? data : inner.extended(data),
        part ->
            IntStream.range(0, 2 * kept.length)
                .mapToDouble(t -> part[kept[t % kept.length]] * (isImage(t) ? plane.sign() : 1))
                .toArray());
  }

  /** Data on the body, and so on its image. */
  public Field extended(Field data) {
    return imaged(inner == null ? data : inner.extended(data), false);
  }

  /** A field with its reflection. */
  Field withReflection(Field field) {
    return imaged(inner == null ? field : inner.withReflection(field), true);
  }

  /**
   * An applied potential that keeps the plane's condition stays as it is. One that dies out far
   * away is that of sources, which the plane mirrors.
   *
   * @throws IllegalArgumentException for any other, whose reflection would double or cancel it
   */
  Field applied(Field given) {
    Field potential = inner == null ? given : inner.applied(given);
    double[][] points = Fields.samples(half.panels());
    ComplexVector values = potential.at(points);
    ComplexVector images = potential.at(moved(points, this::reflected));
    double[] misfits =
        Entries.minus(values, Entries.times(images, new Complex(plane.sign(), 0))).real();
    double size = Fields.largest(values);
    if (Arrays.stream(misfits).allMatch(misfit -> Math.abs(misfit) <= 1e-10 * size)) {
      return potential;
    }
    Vector3d first = new Vector3d(points[0]);
    if (Fields.largest(
            potential.at(
                moved(
                    points,
                    p ->
                        p.sub(first)
                            .add(0.3, 0.5, 0.7)
                            .mul(FAR * half.panels().diameter())
                            .add(first))))
        < 0.01 * size) {
      return imaged(potential, true);
    }
    boolean offset =
        !plane.hard
            && Arrays.stream(misfits)
                .allMatch(misfit -> Math.abs(misfit - misfits[0]) <= 1e-10 * size);
    throw new IllegalArgumentException(
        offset
            ? String.format(
                Locale.ROOT,
                "the applied potential is %1$s on the grounded plane, where it must be 0; write it as (...) - (%1$s), as a uniform field is -(x%2$d - (%3$s))",
                (float) (misfits[0] / 2),
                plane.axis + 1,
                plane.position)
            : "the applied potential neither dies out far away, nor "
                + (plane.hard ? "runs along the hard plane" : "vanishes on the grounded plane")
                + ", so no field can be both");
  }

  private static double[][] moved(double[][] points, UnaryOperator<Vector3d> map) {
    return Arrays.stream(points)
        .map(p -> map.apply(new Vector3d(p)))
        .map(p -> new double[] {p.x, p.y, p.z})
        .toArray(double[][]::new);
  }

  private Field imaged(Field field, boolean sum) {
    return Field.ofFunction(new ImagedFunction(field.sampler(false).function(), plane, up, sum));
  }

  /** What lies on the body itself. The field keeps its images. */
  public Formulation halved(Formulation posed) {
    return posed.mapped(
        o ->
            new Outcome(
                o.field().with(o.field().rest().beside(this)),
                o.densities().stream().map(this::halved).toList(),
                o.statistics(),
                o.resonant(),
                o.trace() == null ? null : halved(o.trace()),
                o.wave(),
                o.circuit()));
  }

  Density halved(Density density) {
    int width = density.values().size() / density.panels().size();
    Density own =
        new Density(
            half.panels(),
            density.shapes(),
            Entries.map(
                density.values(),
                part -> {
                  double[] values = new double[width * half.mesh().triangleCount()];
                  IntStream.range(0, kept.length)
                      .forEach(
                          t -> System.arraycopy(part, width * t, values, width * kept[t], width));
                  return values;
                }));
    return inner == null ? own : inner.halved(own);
  }
}
