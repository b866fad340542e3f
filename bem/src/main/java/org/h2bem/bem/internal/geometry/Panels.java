package org.h2bem.bem.internal.geometry;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.PairBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.core.Partitioning;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.tree.Bisection;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.ClusterTree;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Folds;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

/**
 * The triangles of a mesh in the order of their cluster tree, in flat arrays. Coordinates are
 * relative to the mesh's centre if it lies far from the origin. Curved ones have their true areas
 * and boxes; their corners, centres and normals are those of the flat triangles between the
 * corners.
 */
public final class Panels {

  private static final Vector3dc NOWHERE = new Vector3d();

  private static final Map<Mesh, Panels> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

  private final int leafSize;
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

  /** In the mesh's order. Those of flat triangles are made when they are first asked for. */
  private final AtomicReferenceArray<@Nullable Element> elements;

  /** By position; empty if all are flat. */
  private final double[] sags;

  /** The flat triangles. */
  public Panels(Mesh mesh, int leafSize) {
    this(mesh, null, leafSize);
  }

  /**
   * The curved surface, if the mesh has one. Its elements take time, so the last are kept as long
   * as the mesh.
   */
  public static Panels curved(Mesh mesh, int leafSize) {
    Panels known = KNOWN.get(mesh);
    if (known != null && known.leafSize == leafSize) {
      return known;
    }
    Optional<String> fold = known == null ? Folds.find(mesh) : Optional.empty();
    if (fold.isPresent()) {
      throw new AssemblyException("the curved " + fold.get() + "; mesh it more finely there");
    }
    Panels panels =
        Surfaces.isCurved(mesh)
            ? new Panels(Surfaces.chords(mesh), mesh, leafSize)
            : new Panels(mesh, leafSize);
    KNOWN.put(mesh, panels);
    return panels;
  }

  /** Those of a space, in any order. */
  public static Panels of(Space space) {
    Panels known =
        space.isCurved() || !Surfaces.isCurved(space.mesh()) ? KNOWN.get(space.mesh()) : null;
    int leafSize = Partitioning.standard().leafSize();
    return known != null
        ? known
        : space.isCurved() ? curved(space.mesh(), leafSize) : new Panels(space.mesh(), leafSize);
  }

  private Panels(Mesh mesh, @Nullable Mesh curved, int leafSize) {
    this.leafSize = leafSize;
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
    elements = new AtomicReferenceArray<>(n);
    long bends = 0;
    for (int t = 0; curved != null && t < n; t++) {
      int triangle = t;
      Triangle chord =
          new Triangle(
                  mesh.vertex(mesh.corner(t, 0)),
                  mesh.vertex(mesh.corner(t, 1)),
                  mesh.vertex(mesh.corner(t, 2)),
                  mesh.normal(t),
                  requireArea(mesh, t))
              .minus(shift);
      elements.set(
          t,
          new Element(
              chord,
              places ->
                  Surfaces.points(curved, triangle, places).stream()
                      .map(p -> p.sub(shift))
                      .toList(),
              Surfaces.order(curved),
              slack));
      bends =
          bends * Fingerprint.SCRAMBLE
              + Math.round(1e3 * requireNonNull(elements.get(t)).area() / chord.area());
    }
    sags = new double[curved == null ? 0 : n];
    tree = cluster(mesh, shift, leafSize).withFingerprint(Fingerprint.of(mesh) + 2 * bends);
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

  private ClusterTree cluster(Mesh mesh, Vector3dc shift, int leafSize) {
    double[] lower = new double[3 * mesh.triangleCount()];
    double[] upper = new double[lower.length];
    for (int i = 0; i < mesh.triangleCount(); i++) {
      Vector3d a = mesh.vertex(mesh.corner(i, 0));
      Vector3d b = mesh.vertex(mesh.corner(i, 1));
      Vector3d c = mesh.vertex(mesh.corner(i, 2));
      Element bent = elements.get(i);
      put(
          new Vector3d(a).min(b).min(c).sub(shift).add(bent == null ? NOWHERE : bent.below()),
          lower,
          3 * i);
      put(a.max(b).max(c).sub(shift).add(bent == null ? NOWHERE : bent.above()), upper, 3 * i);
    }
    return Bisection.of(3, lower, upper, leafSize);
  }

  private static double requireArea(Mesh mesh, int triangle) {
    double area = mesh.area(triangle);
    if (!(area > 1e-60 && area < 1e60)) {
      throw new AssemblyException(
          "triangle " + triangle + " has the area " + area + "; areas from 1e-60 to 1e60 work");
    }
    return area;
  }

  private void store(int i, Mesh mesh, Vector3dc shift) {
    int triangle = tree.index(i);
    areas[i] = isCurved() ? element(i).area() : requireArea(mesh, triangle);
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
    if (isCurved()) {
      sags[i] = element(i).sag();
    }
    halves[i] = triangle(i).longestEdge() / 2;
  }

  public boolean isCurved() {
    return sags.length > 0;
  }

  public Element element(int i) {
    Element element = elements.get(tree.index(i));
    if (element == null) {
      Triangle flat = triangle(i);
      element =
          Arena.lasting(
              () ->
                  new Element(
                      flat,
                      places ->
                          places.stream()
                              .map(at -> flat.point(new double[] {1 - at.x - at.y, at.x, at.y}))
                              .toList(),
                      1,
                      slack));
      elements.set(tree.index(i), element);
    }
    return element;
  }

  /** A triangle's whole map. That of a flat one needs no {@link Element}. */
  public Chart chart(int i) {
    if (isCurved()) {
      return element(i).chart(0);
    }
    int at = PairBatch.FRAME * i;
    return new Chart(
        centre(i),
        1,
        new double[] {
          frames[at + 6],
          frames[at + 7],
          frames[at + 8],
          frames[at + 3],
          frames[at + 4],
          frames[at + 5],
          0,
          0,
          0
        });
  }

  /** The most that a triangle departs from the flat one. */
  public double sag(int i) {
    return isCurved() ? sags[i] : 0;
  }

  /** The lowest and the highest corner of a triangle's box. */
  public Vector3d[] bounds(int i) {
    Vector3d lower = corner(i, 0).min(corner(i, 1)).min(corner(i, 2));
    Vector3d upper = corner(i, 0).max(corner(i, 1)).max(corner(i, 2));
    return isCurved()
        ? new Vector3d[] {lower.add(element(i).below()), upper.add(element(i).above())}
        : new Vector3d[] {lower, upper};
  }

  /** The point of a triangle that is nearest to another. */
  public Vector3d nearestPoint(int i, Vector3dc p) {
    if (sag(i) == 0) {
      return triangle(i).nearestPoint(p);
    }
    Chart chart = element(i).chart(0);
    Vector2d foot = chart.foot(p.sub(chart.origin(), new Vector3d()));
    return chart.point(foot.x, foot.y).add(chart.origin());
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

  /** Makes the centres of two triangles, with their normals, a pair of a batch. */
  public void copyCentres(int i, int j, ListBatch batch, int pair) {
    for (int axis = 0; axis < 3; axis++) {
      batch.starts().positions()[axis][pair] = centres[3 * i + axis];
      batch.steps().positions()[axis][pair] = centres[3 * j + axis] - centres[3 * i + axis];
      batch.starts().normals()[axis][pair] = frames[PairBatch.FRAME * i + 9 + axis];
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
    return new Triangle(
        corner(i, 0),
        corner(i, 1),
        corner(i, 2),
        normal(i),
        isCurved()
            ? corner(i, 1).sub(corner(i, 0)).cross(corner(i, 2).sub(corner(i, 0))).length() / 2
            : areas[i]);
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

  /** The radius of a sphere with the same area. */
  public double radius() {
    return Math.sqrt(Arrays.stream(areas).sum() / (4 * Math.PI));
  }

  /** The point of a triangle that stands for the centre of the flat one. */
  public Vector3d middle(int i) {
    return isCurved() ? chart(i).point(1.0 / 3, 1.0 / 3).add(chart(i).origin()) : centre(i);
  }
}
