package org.h2bem.bem.internal.geometry;

import java.util.Arrays;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.PairBatch;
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
  private static final long SCRAMBLE = 0x9E3779B97F4A7C15L;

  private final ClusterTree tree;
  private final double[] origin = new double[3];
  private final double[] corners;
  private final double[] centres;

  /** For each triangle: its first corner, the two edges from there, and the normal. */
  private final double[] frames;

  private final double[] areas;
  private final double[] halves;
  private final double diameter;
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
    tree = cluster(mesh, shift, leafSize).withFingerprint(fingerprint(mesh));
    corners = new double[9 * n];
    centres = new double[3 * n];
    frames = new double[PairBatch.FRAME * n];
    areas = new double[n];
    halves = new double[n];
    diameter = min.distance(max);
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

  /** A hash of the triangles in single precision, which does not depend on their first corners. */
  private static long fingerprint(Mesh mesh) {
    long hash = 0;
    for (int t = 0; t < mesh.triangleCount(); t++) {
      long edges = 0;
      for (int k = 0; k < 3; k++) {
        long edge =
            31 * hash(mesh.vertex(mesh.corner(t, k)))
                + hash(mesh.vertex(mesh.corner(t, (k + 1) % 3)));
        edges += edge * (edge >>> 29);
      }
      hash = hash * SCRAMBLE + edges;
    }
    return hash | 1;
  }

  private static long hash(Vector3dc p) {
    long hash = 0;
    for (int axis = 0; axis < 3; axis++) {
      hash = (hash + Float.floatToIntBits((float) p.get(axis) + 0f)) * SCRAMBLE;
    }
    return hash;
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
    put(corner(i, 0), frames, PairBatch.FRAME * i);
    put(corner(i, 1).sub(corner(i, 0)), frames, PairBatch.FRAME * i + 3);
    put(corner(i, 2).sub(corner(i, 0)), frames, PairBatch.FRAME * i + 6);
    put(mesh.normal(triangle), frames, PairBatch.FRAME * i + 9);
    halves[i] = triangle(i).longestEdge() / 2;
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

  public int meshIndex(int position) {
    return tree.index(position);
  }

  /** What has to be added to coordinates to get the mesh's own. */
  public double[] origin() {
    return origin;
  }

  public double[] absolute(Vector3dc point) {
    return new double[] {origin[0] + point.x(), origin[1] + point.y(), origin[2] + point.z()};
  }

  /** The rounding error of the mesh's coordinates. */
  public double slack() {
    return slack;
  }

  public double area(int i) {
    return areas[i];
  }

  /** Half the longest edge. */
  public double half(int i) {
    return halves[i];
  }

  public int size() {
    return areas.length;
  }

  /** That of the mesh's box. */
  public double diameter() {
    return diameter;
  }

  /** {@link PairBatch#FRAME} numbers for each triangle. The caller must not change them. */
  public double[] frames() {
    return frames;
  }

  public Vector3d corner(int i, int k) {
    return vector(corners, 9 * i + 3 * k);
  }

  public Vector3d centre(int i) {
    return vector(centres, 3 * i);
  }

  public Vector3d normal(int i) {
    return vector(frames, PairBatch.FRAME * i + 9);
  }

  public void copyNormal(int i, double[] out) {
    System.arraycopy(frames, PairBatch.FRAME * i + 9, out, 0, 3);
  }

  public void copyCentre(int i, double[] out) {
    System.arraycopy(centres, 3 * i, out, 0, 3);
  }

  /** Makes the centres of two triangles, with the second one's normal, a pair of a batch. */
  public void copyCentres(int i, int j, ListBatch batch, int pair) {
    for (int axis = 0; axis < 3; axis++) {
      batch.starts().positions()[axis][pair] = centres[3 * i + axis];
      batch.steps().positions()[axis][pair] = centres[3 * j + axis] - centres[3 * i + axis];
      batch.steps().normals()[axis][pair] = frames[PairBatch.FRAME * j + 9 + axis];
    }
  }

  /** Fills the points with the centres of some triangles. */
  public void centres(int[] panels, Points out) {
    double[][] positions = out.resize(panels.length).positions();
    for (int k = 0; k < panels.length; k++) {
      for (int axis = 0; axis < 3; axis++) {
        positions[axis][k] = centres[3 * panels[k] + axis];
      }
    }
    out.pad();
  }

  public Triangle triangle(int i) {
    return new Triangle(corner(i, 0), corner(i, 1), corner(i, 2), normal(i), areas[i]);
  }

  /** The distance from the centre of a triangle to a box. */
  public double distance(int i, Box box) {
    return box.distance(centres, 3 * i);
  }

  /** The distance of two centres. */
  public double distance(int i, int j) {
    return Math.sqrt(squaredDistance(i, j));
  }

  public double squaredDistance(int i, int j) {
    double dx = centres[3 * j] - centres[3 * i];
    double dy = centres[3 * j + 1] - centres[3 * i + 1];
    double dz = centres[3 * j + 2] - centres[3 * i + 2];
    return dx * dx + dy * dy + dz * dz;
  }

  /**
   * How far triangle i extends from its centre towards that of j, times the distance of the two.
   */
  public double reach(int i, int j) {
    double dx = centres[3 * j] - centres[3 * i];
    double dy = centres[3 * j + 1] - centres[3 * i + 1];
    double dz = centres[3 * j + 2] - centres[3 * i + 2];
    int at = PairBatch.FRAME * i;
    double toB = dx * frames[at + 3] + dy * frames[at + 4] + dz * frames[at + 5];
    double toC = dx * frames[at + 6] + dy * frames[at + 7] + dz * frames[at + 8];
    // max(a, b) = (a + b + |a − b|)/2 needs no branch.
    double ahead = (toB + toC + Math.abs(toB - toC)) / 2;
    return (ahead + Math.abs(ahead)) / 2 - (toB + toC) / 3;
  }

  /** A bound of the distances of i's corners from the plane of j. */
  public double height(int i, int j) {
    int x = PairBatch.FRAME * i;
    int y = PairBatch.FRAME * j;
    double first = 0;
    double toB = 0;
    double toC = 0;
    for (int axis = 0; axis < 3; axis++) {
      double normal = frames[y + 9 + axis];
      first += (frames[x + axis] - frames[y + axis]) * normal;
      toB += frames[x + 3 + axis] * normal;
      toC += frames[x + 6 + axis] * normal;
    }
    return Math.abs(first + (toB + toC) / 3)
        + (Math.abs(toB) + Math.abs(toC) + Math.abs(toB - toC)) / 3;
  }

  public double longestEdge() {
    return 2 * Arrays.stream(halves).max().orElseThrow();
  }
}
