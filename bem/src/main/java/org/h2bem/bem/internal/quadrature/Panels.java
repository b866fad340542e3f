package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.ClusterTree;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The triangles of a mesh in the order of their cluster tree, in flat arrays. Coordinates are
 * relative to the mesh's centre if it lies far from the origin.
 */
public final class Panels {
  private final ClusterTree tree;
  private final double[] origin = new double[3];
  private final double[] corners;
  private final double[] centres;
  private final double[] normals;
  private final double[] areas;
  private final double[] radii;
  private final double slack;

  public Panels(Mesh mesh, int leafSize) {
    int n = mesh.triangleCount();
    Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      min.min(mesh.vertex(vertex));
      max.max(mesh.vertex(vertex));
    }
    Vector3d shift = min.lerp(max, 0.5, new Vector3d());
    slack = 4 * Dense.ULP * Math.max(min.length(), max.length());
    if (shift.length() < 2 * min.distance(max)) {
      shift.zero();
    }
    Arrays.setAll(origin, shift::get);
    tree = cluster(mesh, shift, leafSize);
    corners = new double[9 * n];
    centres = new double[3 * n];
    normals = new double[3 * n];
    areas = new double[n];
    radii = new double[n];
    for (int i = 0; i < n; i++) {
      store(i, mesh, shift);
    }
  }

  private static ClusterTree cluster(Mesh mesh, Vector3dc shift, int leafSize) {
    double[] lower = new double[3 * mesh.triangleCount()];
    double[] upper = new double[lower.length];
    for (int i = 0; i < mesh.triangleCount(); i++) {
      Vector3d a = mesh.vertex(mesh.corner(i, 0));
      Vector3d b = mesh.vertex(mesh.corner(i, 1));
      Vector3d c = mesh.vertex(mesh.corner(i, 2));
      put(new Vector3d(a).min(b).min(c).sub(shift), lower, 3 * i);
      put(a.max(b).max(c).sub(shift), upper, 3 * i);
    }
    return Bisection.of(3, lower, upper, leafSize);
  }

  private void store(int i, Mesh mesh, Vector3dc shift) {
    int triangle = tree.index(i);
    areas[i] = mesh.area(triangle);
    if (!(areas[i] > 1e-60 && areas[i] < 1e60)) {
      throw new AssemblyException(
          "triangle " + triangle + " has the area " + areas[i] + "; areas from 1e-60 to 1e60 work");
    }
    Vector3d centre = new Vector3d();
    for (int k = 0; k < 3; k++) {
      Vector3d corner = mesh.vertex(mesh.corner(triangle, k)).sub(shift);
      put(corner, corners, 9 * i + 3 * k);
      centre.add(corner);
    }
    put(centre.div(3), centres, 3 * i);
    put(mesh.normal(triangle), normals, 3 * i);
    for (int k = 0; k < 3; k++) {
      radii[i] = Math.max(radii[i], centre.distance(corner(i, k)));
    }
  }

  private static void put(Vector3dc vector, double[] array, int at) {
    array[at] = vector.x();
    array[at + 1] = vector.y();
    array[at + 2] = vector.z();
  }

  private static Vector3d vector(double[] array, int at) {
    return new Vector3d(array[at], array[at + 1], array[at + 2]);
  }

  public ClusterTree tree() {
    return tree;
  }

  int meshIndex(int position) {
    return tree.index(position);
  }

  /** What has to be added to coordinates to get the mesh's own. */
  public double[] origin() {
    return origin;
  }

  double[] absolute(Vector3dc point) {
    return new double[] {origin[0] + point.x(), origin[1] + point.y(), origin[2] + point.z()};
  }

  /** The rounding error of the mesh's coordinates. */
  public double slack() {
    return slack;
  }

  public double area(int i) {
    return areas[i];
  }

  /** The largest distance from the centre to a corner. */
  public double radius(int i) {
    return radii[i];
  }

  public Vector3d corner(int i, int k) {
    return vector(corners, 9 * i + 3 * k);
  }

  public Vector3d centre(int i) {
    return vector(centres, 3 * i);
  }

  public Vector3d normal(int i) {
    return vector(normals, 3 * i);
  }

  void copyNormal(int i, double[] out) {
    System.arraycopy(normals, 3 * i, out, 0, 3);
  }

  Triangle triangle(int i) {
    return new Triangle(corner(i, 0), corner(i, 1), corner(i, 2), normal(i), areas[i]);
  }

  /** The distance from the centre of a triangle to a box. */
  public double distance(int i, Box box) {
    return box.distance(centres, 3 * i);
  }

  /**
   * A lower bound of the distance of two triangles: their gap along the line through the centres.
   */
  double gap(int i, int j) {
    double dx = centres[3 * j] - centres[3 * i];
    double dy = centres[3 * j + 1] - centres[3 * i + 1];
    double dz = centres[3 * j + 2] - centres[3 * i + 2];
    double first = Double.NEGATIVE_INFINITY;
    double second = Double.POSITIVE_INFINITY;
    for (int k = 0, a = 9 * i, b = 9 * j; k < 3; k++, a += 3, b += 3) {
      double mine = dx * corners[a] + dy * corners[a + 1] + dz * corners[a + 2];
      double theirs = dx * corners[b] + dy * corners[b + 1] + dz * corners[b + 2];
      first = mine > first ? mine : first;
      second = theirs < second ? theirs : second;
    }
    return second > first ? (second - first) / Math.sqrt(dx * dx + dy * dy + dz * dz) : 0;
  }

  /** Writes the three coordinates of each point of a rule, so many entries apart. */
  void place(int i, TriangleRule rule, double[] out, int stride) {
    for (int axis = 0; axis < 3; axis++) {
      place(i, axis, rule, out, axis, stride);
    }
  }

  /** Appends the points of a rule with their normal. */
  void append(int i, TriangleRule rule, Points points) {
    int at = points.size();
    points.resize(at + rule.size());
    for (int axis = 0; axis < 3; axis++) {
      place(i, axis, rule, points.positions()[axis], at, 1);
      Arrays.fill(points.normals()[axis], at, points.size(), normals[3 * i + axis]);
    }
  }

  private void place(int i, int axis, TriangleRule rule, double[] out, int at, int stride) {
    double a = corners[9 * i + axis];
    double toB = corners[9 * i + 3 + axis] - a;
    double toC = corners[9 * i + 6 + axis] - a;
    double[] u = rule.u();
    double[] v = rule.v();
    for (int p = 0; p < u.length; p++) {
      out[at + p * stride] = a + u[p] * toB + v[p] * toC;
    }
  }

  public double longestEdge() {
    return IntStream.range(0, areas.length)
        .mapToDouble(i -> triangle(i).longestEdge())
        .max()
        .orElseThrow();
  }
}
