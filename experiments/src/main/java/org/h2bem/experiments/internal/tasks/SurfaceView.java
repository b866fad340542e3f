package org.h2bem.experiments.internal.tasks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.SurfaceFunction;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.SurfacePicture;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * A function on the surface as a picture. Curved triangles and polynomials are drawn in small flat
 * pieces.
 */
public final class SurfaceView {
  /** About so many pieces are drawn. */
  private static final double PIECES = 40_000;

  private SurfaceView() {}

  public static Figure of(SurfaceFunction given, boolean complex, String title, String meaning) {
    Mesh mesh = given.mesh();
    SurfaceFunction function = given.calmed();
    int d = function.dimension();
    boolean curved = function.isCurved();
    int m = curved || function.degree() > 0 ? divisions(mesh) : 1;
    List<Vector2d> lattice = Surfaces.lattice(m);
    ComplexVector values =
        function.onTriangles(
            Surfaces.cells(m).stream()
                .map(
                    cell ->
                        new Vector2d(lattice.get(cell[0]))
                            .add(lattice.get(cell[1]))
                            .add(lattice.get(cell[2]))
                            .div(3))
                .toList());
    boolean signed = d == 1 && !complex;

    List<SurfacePicture.Piece> pieces =
        pieces(
            curved ? mesh : Surfaces.flattened(mesh),
            m,
            at ->
                signed
                    ? values.real()[at]
                    : IntStream.range(d * at, d * (at + 1))
                        .mapToDouble(k -> Math.hypot(values.real()[k], values.imag()[k]))
                        .reduce(0, Math::hypot));
    return SurfacePicture.of(title, remark(mesh), (signed ? "" : "size of the ") + meaning, pieces);
  }

  /** The parts in their colours, with their names. */
  public static Figure ofParts(Mesh mesh, String title) {
    return SurfacePicture.ofParts(
        title,
        remark(mesh),
        mesh.partNames().stream().map(Escapes::plain).toList(),
        pieces(mesh, Surfaces.isCurved(mesh) ? divisions(mesh) : 1, at -> 0));
  }

  private static int divisions(Mesh mesh) {
    return (int) Math.max(1, Math.min(40, Math.sqrt(PIECES / mesh.triangleCount())));
  }

  private static String remark(Mesh mesh) {
    List<Vector3d> vertices = Surfaces.vertices(mesh);
    Vector3d size =
        vertices.stream()
            .reduce((a, b) -> a.max(b, new Vector3d()))
            .orElseThrow()
            .sub(
                vertices.stream().reduce((a, b) -> a.min(b, new Vector3d())).orElseThrow(),
                new Vector3d());
    return String.format(
        Locale.ROOT,
        "%d triangles, about %.3g × %.3g × %.3g%s%s",
        mesh.triangleCount(),
        size.x,
        size.y,
        size.z,
        mesh.unit().map(unit -> " " + unit).orElse(""),
        hidesSomething(mesh) ? ", cut open" : "");
  }

  /** Each triangle as m² pieces, with a value for each in turn. */
  private static List<SurfacePicture.Piece> pieces(Mesh mesh, int m, IntToDoubleFunction value) {
    int n = mesh.triangleCount();
    List<Vector2d> lattice = Surfaces.lattice(m);
    List<int[]> cells = Surfaces.cells(m);
    List<SurfacePicture.Piece> pieces = new ArrayList<>();
    for (int t = 0; t < n; t++) {
      List<Vector3d> points = Surfaces.points(mesh, t, lattice);
      for (int[] cell : cells) {
        pieces.add(
            new SurfacePicture.Piece(
                IntStream.range(0, 9)
                    .mapToDouble(k -> points.get(cell[k / 3]).get(k % 3))
                    .toArray(),
                value.applyAsDouble(pieces.size()),
                mesh.part(t),
                n > SurfacePicture.OUTLINED
                    ? 0
                    : IntStream.range(0, 3)
                        .map(
                            k ->
                                isOnRim(lattice.get(cell[k]), lattice.get(cell[(k + 1) % 3]))
                                    ? 1 << k
                                    : 0)
                        .sum()));
      }
    }
    return hidesSomething(mesh) ? SurfacePicture.cutOpen(pieces) : pieces;
  }

  /** Whether one part's box lies within another's. */
  private static boolean hidesSomething(Mesh mesh) {
    Map<Integer, Vector3d[]> boxes = new HashMap<>();
    for (int k = 0; k < 3 * mesh.triangleCount(); k++) {
      Vector3d p = mesh.vertex(mesh.corner(k / 3, k % 3));
      Vector3d[] box =
          boxes.computeIfAbsent(
              mesh.part(k / 3), part -> new Vector3d[] {new Vector3d(p), new Vector3d(p)});
      box[0].min(p);
      box[1].max(p);
    }
    return boxes.size() <= 1000
        && boxes.values().stream()
            .anyMatch(
                outer ->
                    boxes.values().stream()
                        .anyMatch(
                            inner ->
                                IntStream.range(0, 3)
                                    .allMatch(
                                        axis ->
                                            outer[0].get(axis) < inner[0].get(axis)
                                                && inner[1].get(axis) < outer[1].get(axis))));
  }

  private static boolean isOnRim(Vector2d from, Vector2d to) {
    return from.x + to.x == 0 || from.y + to.y == 0 || from.x + from.y + to.x + to.y > 2 - 1e-9;
  }
}
