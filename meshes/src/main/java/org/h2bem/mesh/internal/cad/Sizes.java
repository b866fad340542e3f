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
  /** How Gmsh fills a face. */
  enum Method {
    /** With its usual algorithm, and with a slow one where that fails. */
    THOROUGH(""),

    /** With the usual one alone. */
    HASTY("Mesh.AlgorithmSwitchOnFailure = 0; Mesh.MaxRetries = 1;\n"),

    /** From the vertices on its curves alone, which leaves a straight wire its long triangles. */
    BY_CURVES(
        HASTY.script
            + "Mesh.MeshSizeFromCurvature = 0; Mesh.MeshSizeMax = General.BoundingBoxSize * 10;\n");

    private final String script;

    Method(String script) {
      this.script = script;
    }
  }

  /** At a fault, the new edges have this share of the old triangle's longest. */
  private static final double SHRINK = 0.55;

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
    return new Sizes(
        perTurn, Method.THOROUGH, Stream.concat(spots.stream(), more.stream()).toList());
  }

  Sizes by(Method other) {
    return new Sizes(perTurn, other, spots);
  }

  String script() {
    StringBuilder script =
        new StringBuilder(
            perTurn == 0
                ? ""
                : COARSE_SIZES
                    + BY_CURVATURE
                        .replace("TURN", Integer.toString(perTurn))
                        .replace("FLOOR", Double.toString(FLOOR)));
    script.append(method.script);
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
}
