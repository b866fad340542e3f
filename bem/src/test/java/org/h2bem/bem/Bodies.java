package org.h2bem.bem;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.core.ComplexVector;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Provenance;
import org.joml.Vector2d;
import org.joml.Vector3d;

/** Meshes that stand for curved surfaces, and the series of a sphere. */
final class Bodies {
  private Bodies() {}

  /**
   * Spheres around points on the third axis, each given by its height and its radius, as the parts
   * "0", "1", ….
   */
  static Mesh spheres(int triangles, double... balls) {
    Mesh unit = Meshes.sphere(triangles);
    Mesh all =
        IntStream.range(0, balls.length / 2)
            .mapToObj(
                b -> Operators.mapped(unit, p -> p.mul(balls[2 * b + 1]).add(0, 0, balls[2 * b])))
            .reduce(Operators::union)
            .orElseThrow();
    return all.withParts(
            IntStream.range(0, balls.length / 2).mapToObj(Integer::toString).toList(),
            IntStream.range(0, all.triangleCount()).map(t -> t / triangles).toArray())
        .with(
            Provenance.NONE.with(
                (t, flat) ->
                    new Vector3d(flat)
                        .sub(0, 0, balls[t / triangles * 2])
                        .normalize(balls[t / triangles * 2 + 1])
                        .add(0, 0, balls[t / triangles * 2])));
  }

  static Mesh square() {
    return Mesh.of(new double[] {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}, new int[] {0, 1, 2, 0, 2, 3});
  }

  /** The unit disc, from a hexagon whose sides become arcs. */
  static Mesh disc() {
    Mesh hexagon =
        Mesh.of(
            IntStream.range(0, 21)
                .mapToDouble(
                    k -> k < 3 || k % 3 == 2 ? 0 : Math.cos(Math.PI * (k / 3 / 3.0 - k % 3 / 2.0)))
                .toArray(),
            IntStream.range(0, 18)
                .map(k -> k % 3 == 0 ? 0 : 1 + (k / 3 + k % 3 - 1) % 6)
                .toArray());
    return hexagon.with(
        Provenance.NONE.with(
            (t, flat) -> {
              Vector2d place = Surfaces.place(hexagon, t, flat);
              double s = (1 + place.y - place.x) / 2;
              Vector3d from = hexagon.vertex(hexagon.corner(t, 1));
              Vector3d bulge =
                  new Vector3d(from)
                      .rotateZ(s * Math.PI / 3)
                      .sub(from.lerp(hexagon.vertex(hexagon.corner(t, 2)), s));
              return new Vector3d(flat)
                  .fma(s * (1 - s) < 1e-15 ? 0 : place.x * place.y / (s * (1 - s)), bulge);
            }));
  }

  /** j_l + i y_l, by the series of j and the recurrence of y. */
  static Complex hankel(int l, double x) {
    double term = 1;
    for (int k = 1; k <= l; k++) {
      term *= x / (2 * k + 1);
    }
    double j = 0;
    for (int k = 1; k < 60; k++) {
      j += term;
      term *= -x * x / (2 * k * (2 * l + 2 * k + 1));
    }
    double before = Math.sin(x) / x;
    double y = -Math.cos(x) / x;
    for (int k = 0; k < l; k++) {
      double next = (2 * k + 1) / x * y - before;
      before = y;
      y = next;
    }
    return new Complex(j, y);
  }

  /** The unit sphere's cross section for an admittance; null for soft walls. */
  static double crossSection(double k, Complex admittance) {
    double sum = 0;
    for (int l = 0; l < 20; l++) {
      Complex h = hankel(l, k);
      Complex slope = h.times(l / k).plus(hankel(l + 1, k).times(-1));
      Complex wall = admittance == null ? null : admittance.times(new Complex(0, 1));
      double a =
          wall == null
              ? h.re() / h.abs()
              : wall.times(h.re()).plus(new Complex(slope.re(), 0)).abs()
                  / wall.times(h).plus(slope).abs();
      sum += 4 * Math.PI / (k * k) * (2 * l + 1) * a * a;
    }
    return sum;
  }

  static Mesh bent(Mesh mesh, UnaryOperator<Vector3d> map) {
    return Meshes.map(
        mesh,
        points ->
            Arrays.stream(points)
                .map(Vector3d::new)
                .map(map)
                .map(p -> new double[] {p.x, p.y, p.z})
                .toArray(double[][]::new));
  }

  /** With the half axes 2, 1 and 1. */
  static Mesh spheroid(int triangles) {
    return bent(Meshes.sphere(triangles), p -> p.mul(2, 1, 1));
  }

  static double spheroidCapacitance() {
    return 4 * Math.PI * Math.sqrt(3) / Math.log(2 + Math.sqrt(3));
  }

  static double spheroidDrag() {
    double e = Math.sqrt(0.75);
    return 16 * Math.PI * e * e * e / ((1 + e * e) * Math.log(2 + Math.sqrt(3)) - e);
  }

  /** With the radii 2 and 1, from a ring of 2·6·4 triangles. */
  static Mesh torus() {
    double[] vertices =
        IntStream.range(0, 24)
            .mapToObj(k -> onTorus(k / 4, k % 4))
            .flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.z))
            .toArray();
    int[][] steps = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    Mesh ring =
        Mesh.of(
            vertices,
            IntStream.range(0, 144)
                .map(k -> (k / 24 + steps[k % 6][0]) % 6 * 4 + (k / 6 + steps[k % 6][1]) % 4)
                .toArray());
    return ring.with(
        Provenance.NONE.with(
            (t, flat) -> {
              Vector2d place = Surfaces.place(ring, t, flat);
              return onTorus(
                  t / 8 + place.x + (t % 2 == 0 ? place.y : 0),
                  t / 2 % 4 + place.y + (t % 2 == 0 ? 0 : place.x));
            }));
  }

  private static Vector3d onTorus(double around, double across) {
    return new Vector3d(2 + Math.cos(Math.PI / 2 * across), 0, Math.sin(Math.PI / 2 * across))
        .rotateZ(Math.PI / 3 * around);
  }

  static Complex slope(int l, double x) {
    return hankel(l, x).times(l / x).plus(hankel(l + 1, x).times(-1));
  }

  /**
   * The wave that the unit sphere scatters from exp(ikz), for an admittance; null for soft walls.
   */
  static ComplexVector scattered(double k, Complex admittance, double[][] points) {
    return scatteredBy(k, l -> admittance, points);
  }

  /** With an admittance for each harmonic. */
  static ComplexVector scatteredBy(double k, IntFunction<Complex> admittances, double[][] points) {
    double[] parts = new double[2 * points.length];
    for (int p = 0; p < points.length; p++) {
      double r = new Vector3d(points[p]).length();
      Complex sum = Complex.ZERO;
      Complex turn = new Complex(-1, 0);
      double before = 0;
      double legendre = 1;
      for (int l = 0; l < 30; l++) {
        Complex admittance = admittances.apply(l);
        Complex h = hankel(l, k);
        Complex wall = admittance == null ? null : admittance.times(new Complex(0, 1));
        Complex a =
            wall == null
                ? h.reciprocal().times(h.re())
                : wall.times(h.re())
                    .plus(new Complex(slope(l, k).re(), 0))
                    .times(wall.times(h).plus(slope(l, k)).reciprocal());
        sum = sum.plus(turn.times(a).times(hankel(l, k * r)).times((2 * l + 1) * legendre));
        turn = turn.times(new Complex(0, 1));
        double next = ((2 * l + 1) * points[p][2] / r * legendre - l * before) / (l + 1);
        before = legendre;
        legendre = next;
      }
      parts[2 * p] = sum.re();
      parts[2 * p + 1] = sum.im();
    }
    return ComplexVector.ofInterleaved(parts);
  }

  /** Three unit cubes as an L, with its two ends as the parts "a" and "b". */
  static Mesh ell() {
    double[][] plan = {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}};
    IntStream walls =
        IntStream.range(0, 6)
            .flatMap(k -> IntStream.of(k, (k + 1) % 6, 6 + (k + 1) % 6, k, 6 + (k + 1) % 6, 6 + k));
    IntStream lids = IntStream.range(1, 5).flatMap(k -> IntStream.of(0, k + 1, k, 6, 6 + k, 7 + k));
    return Mesh.of(
            IntStream.range(0, 36)
                .mapToDouble(k -> k % 3 == 2 ? k / 18 : plan[k / 3 % 6][k % 3])
                .toArray(),
            IntStream.concat(walls, lids).toArray())
        .withParts(
            List.of("a", "b", "wall"),
            IntStream.range(0, 20).map(t -> t / 2 == 1 ? 0 : t / 2 == 4 ? 1 : 2).toArray());
  }

  /** The B with which a wall scatters the harmonic l as a fluid in the unit sphere does. */
  static Complex fluid(int l, double k, double speed, double density) {
    return new Complex(0, slope(l, k / speed).re() / (density * speed * hankel(l, k / speed).re()));
  }

  /** With the part "top" above x₃ = 0, and "bottom" below. */
  static Mesh halves(Mesh mesh) {
    return mesh.withParts(
        List.of("top", "bottom"),
        IntStream.range(0, mesh.triangleCount()).map(t -> mesh.normal(t).z > 0 ? 0 : 1).toArray());
  }

  /** A unit sphere "core" in a ball of radius 2, which x₃ = 1.5 cuts into "cap" and "rest". */
  static Mesh cutCoat() {
    double cut = Math.acos(0.75);
    Mesh all =
        Operators.union(
            Meshes.sphere(1152),
            Operators.union(segment(0, cut, 8, 3), segment(Math.PI, cut, 22, 5)));
    int cap = segment(0, cut, 8, 3).triangleCount();
    return all.withParts(
        List.of("core", "cap", "rest"),
        IntStream.range(0, all.triangleCount())
            .map(t -> t < 1152 ? 0 : t < 1152 + cap ? 1 : 2)
            .toArray());
  }

  /** A ball's piece from a pole to a polar angle, in so many rings, and its flat lid in so many. */
  private static Mesh segment(double pole, double angle, int rings, int lid) {
    int around = 48;
    double[] coordinates =
        IntStream.range(0, (rings + lid + 1) * around)
            .boxed()
            .flatMapToDouble(
                k -> {
                  int ring = k / around;
                  double polar = pole + (angle - pole) * Math.min(ring, rings) / rings;
                  double radius =
                      ring == 0
                          ? 0
                          : 2 * Math.sin(polar) * (1 - (double) Math.max(0, ring - rings) / lid);
                  double turn = 2 * Math.PI * (k % around) / around;
                  return DoubleStream.of(
                      radius * Math.cos(turn), radius * Math.sin(turn), 2 * Math.cos(polar));
                })
            .toArray();
    int[] corners =
        IntStream.range(0, (rings + lid) * around)
            .flatMap(
                k -> {
                  int next = k - k % around + (k + 1) % around;
                  return IntStream.of(k, next, next + around, k, next + around, k + around);
                })
            .toArray();
    return Meshes.repair(Mesh.of(coordinates, corners), false, notice -> {});
  }
}
