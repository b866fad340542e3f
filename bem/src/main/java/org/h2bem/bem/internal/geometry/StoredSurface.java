package org.h2bem.bem.internal.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Projection;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.Partitioning;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.Curvature;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A curved surface as plain numbers, which need neither its file nor its map.
 *
 * @param order that of the surface, or 0
 * @param corners the nine coordinates of each flat triangle
 * @param series for each triangle, the coefficients of {@link Dubiner}'s polynomials, axis by axis
 */
public record StoredSurface(int order, double[][] corners, double[][] series) implements Curvature {
  public static StoredSurface of(Mesh mesh) {
    int order = Surfaces.order(mesh);
    Panels panels = order > 0 ? null : Panels.curved(mesh, Partitioning.standard().leafSize());
    int degree =
        panels == null
            ? order
            : IntStream.range(0, panels.size())
                .map(i -> panels.chart(i).degree())
                .max()
                .orElseThrow();
    Projection rule = Projection.of(degree, degree + 1);
    double[][] corners = new double[mesh.triangleCount()][];
    double[][] series = new double[corners.length][];
    Arrays.setAll(
        corners,
        t ->
            IntStream.range(0, 9)
                .mapToDouble(k -> mesh.vertex(mesh.corner(t, k / 3)).get(k % 3))
                .toArray());
    Arrays.setAll(
        series,
        t -> {
          List<Vector3d> points = Surfaces.points(mesh, t, rule.nodes());
          return rule.apply(
                  Matrix.of(
                      rule.size(),
                      3,
                      IntStream.range(0, 3 * rule.size())
                          .mapToDouble(
                              k ->
                                  points.get(k % rule.size()).get(k / rule.size())
                                      - corners[t][k / rule.size()])
                          .toArray()),
                  Shapes.dense())
              .toArray();
        });
    return new StoredSurface(order, corners, series);
  }

  @Override
  public Vector3d point(int triangle, Vector3dc flat) {
    return points(triangle, List.of(new Vector3d(flat))).get(0);
  }

  @Override
  public List<Vector3d> points(int triangle, List<Vector3d> flat) {
    Mesh own = Mesh.of(corners[triangle], new int[] {0, 1, 2});
    int count = series[triangle].length / 3;
    Matrix values =
        Shapes.dense()
            .times(
                Dubiner.at(
                    Dubiner.degreeOf(count - 1),
                    flat.stream().map(p -> Surfaces.place(own, 0, p)).toList()),
                Matrix.of(count, 3, series[triangle]));
    return IntStream.range(0, flat.size())
        .mapToObj(p -> own.vertex(0).add(values.get(p, 0), values.get(p, 1), values.get(p, 2)))
        .toList();
  }
}
