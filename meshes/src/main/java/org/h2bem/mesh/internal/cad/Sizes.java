package org.h2bem.mesh.internal.cad;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;

/**
 * How large Gmsh is to make the triangles.
 *
 * @param perTurn the edges to a full turn of the surface; 0 for the file's own sizes
 * @param spots where earlier meshes had faults
 */
record Sizes(int perTurn, Method method, List<Spot> spots) {
  /** Where a face gets no inner vertices, which leaves a straight wire its long triangles. */
  enum Method {
    FILLED,
    BY_CURVES,
    /**
     * By curves if a face has two ends that are far shorter than it; the script then prints "h2bem
     * thin".
     */
    BY_CURVES_IF_THIN
  }

  /**
   * Such a face's length over its ends'. Gmsh's own sizes fail beyond the first; the curvature's
   * need too many triangles beyond the second.
   */
  private static final int THIN = 30;

  private static final int THIN_FOR_CURVATURE = 12;

  /** Where a face needs inner vertices, Gmsh is not to try for long. */
  private static final String BY_CURVES =
      """
      Mesh.MeshSizeFromCurvature = 0; Mesh.MeshSizeMax = General.BoundingBoxSize * 10;
      Mesh.AlgorithmSwitchOnFailure = 0; Mesh.MaxRetries = 1;
      """;

  /** A model of more than 200 faces is not taken for wires. */
  private static final String IF_THIN =
      """
      h2bemThin = 0;
      For h2bemK In {0 : (#h2bemFaces() > 200 ? 0 : #h2bemFaces()) - 1 : 1}
        h2bemC() = Abs(Boundary{Surface{h2bemFaces(h2bemK)};});
        h2bemF() = BoundingBox Surface{h2bemFaces(h2bemK)};
        h2bemEnds = 0;
        For h2bemJ In {0 : (#h2bemC() > 4 ? 0 : #h2bemC()) - 1 : 1}
          h2bemB() = BoundingBox Curve{h2bemC(h2bemJ)};
          h2bemEnds += RATIO * Hypot(Hypot(h2bemB(3) - h2bemB(0), h2bemB(4) - h2bemB(1)), h2bemB(5) - h2bemB(2))
            < Hypot(Hypot(h2bemF(3) - h2bemF(0), h2bemF(4) - h2bemF(1)), h2bemF(5) - h2bemF(2));
        EndFor
        h2bemThin += h2bemEnds > 1;
      EndFor
      If (h2bemThin > 0)
        Printf("h2bem thin faces");
      """;

  /** At a fault, the new edges have this share of the old triangle's longest. */
  private static final double SHRINK = 0.55;

  /** The fewest edges to a full turn. */
  static final int LEAST_PER_TURN = 7;

  /** The least size, over the model's. At a cone's tip, the curvature would ask for 0. */
  private static final double FLOOR = 0.07;

  /** The file's own sizes give way to the curvature. */
  private static final String BY_CURVATURE =
      """
      Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFactor = 1;
      Mesh.MeshSizeMax = General.BoundingBoxSize * 4 / TURN; Mesh.MeshSizeFromCurvature = TURN;
      Mesh.MeshSizeMin = General.BoundingBoxSize * FLOOR / TURN;
      Mesh.MinimumCirclePoints = TURN; Mesh.MinimumCurvePoints = 2;

      """;

  /** Gmsh integrates the size along each curve to 1e-9, which takes minutes at a cone's tip. */
  private static final String COARSE_SIZES = "Mesh.LcIntegrationPrecision = 1e-4;\n";

  /** Far above the numbers that a script gives its own fields. */
  private static final int FIRST_FIELD = 900_000;

  /** A place that needs edges of at most this size. */
  record Spot(Vector3d centre, double size) {}

  /** The same with smaller triangles where these are. */
  Sizes finerAt(Mesh mesh, IntStream triangles) {
    List<Spot> more = new ArrayList<>();
    triangles.forEach(
        t -> {
          Spot spot =
              new Spot(
                  mesh.vertex(mesh.corner(t, 0))
                      .add(mesh.vertex(mesh.corner(t, 1)))
                      .add(mesh.vertex(mesh.corner(t, 2)))
                      .div(3),
                  SHRINK * Surfaces.longestEdge(mesh, t));
          if (more.stream()
              .noneMatch(near -> near.size + near.centre.distance(spot.centre) < 1.3 * spot.size)) {
            more.add(spot);
          }
        });
    return new Sizes(perTurn, Method.FILLED, Stream.concat(spots.stream(), more.stream()).toList());
  }

  Sizes by(Method other) {
    return new Sizes(perTurn, other, spots);
  }

  String script() {
    StringBuilder script = new StringBuilder(perTurn == 0 ? "" : byCurvature(perTurn));
    String byCurves = byCurvature(Math.max(perTurn, LEAST_PER_TURN)) + BY_CURVES;
    script.append(
        switch (method) {
          case FILLED -> "";
          case BY_CURVES -> byCurves;
          case BY_CURVES_IF_THIN ->
              IF_THIN.replace("RATIO", Integer.toString(perTurn == 0 ? THIN : THIN_FOR_CURVATURE))
                  + byCurves
                  + "EndIf\n";
        });
    if (spots.isEmpty()) {
      return script.toString();
    }
    script.append(COARSE_SIZES).append("h2bemS = Mesh.ScalingFactor;\n");
    // A size holds in a ball of that radius, and beyond it grows as fast as the distance.
    for (int k = 0; k < spots.size(); k++) {
      Vector3d at = spots.get(k).centre;
      script.append(
          String.format(
              Locale.ROOT,
              """
      Field[%1$d] = Ball; Field[%1$d].XCenter = %2$s / h2bemS; Field[%1$d].YCenter = %3$s / h2bemS;
      Field[%1$d].ZCenter = %4$s / h2bemS; Field[%1$d].VIn = %5$s / h2bemS; Field[%1$d].Radius = %5$s / h2bemS;
      Field[%1$d].Thickness = General.BoundingBoxSize; Field[%1$d].VOut = General.BoundingBoxSize;
      Mesh.MeshSizeMin = Min(Mesh.MeshSizeMin, %5$s / h2bemS);
      """,
              FIRST_FIELD + 1 + k,
              at.x,
              at.y,
              at.z,
              spots.get(k).size));
    }
    return script
        .append(
            String.format(
                Locale.ROOT,
                "Field[%1$d] = Min; Field[%1$d].FieldsList = {%2$d : %3$d}; Background Field = %1$d;%n",
                FIRST_FIELD,
                FIRST_FIELD + 1,
                FIRST_FIELD + spots.size()))
        .toString();
  }

  private static String byCurvature(int edges) {
    return COARSE_SIZES
        + BY_CURVATURE
            .replace("TURN", Integer.toString(edges))
            .replace("FLOOR", Double.toString(FLOOR));
  }
}
