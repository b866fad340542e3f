package org.h2bem.mesh.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** The image of a mesh's surface under a map of space. */
public final class Mapping implements Curvature {
  private final Mesh source;
  private final Mesh image;
  private final UnaryOperator<double[][]> map;

  public Mapping(Mesh source, Mesh image, UnaryOperator<double[][]> map) {
    this.source = source;
    this.image = image;
    this.map = map;
  }

  /** A mirror image is turned, so that normals that pointed out of a body still do. */
  public static Mesh of(Mesh source, UnaryOperator<double[][]> map) {
    double[] coordinates =
        apply(map, Surfaces.vertices(source)).stream()
            .flatMapToDouble(p -> DoubleStream.of(p.x, p.y, p.z))
            .toArray();
    int[] corners =
        IntStream.range(0, 3 * source.triangleCount())
            .map(k -> source.corner(k / 3, k % 3))
            .toArray();
    int[] same = IntStream.range(0, source.triangleCount()).toArray();
    Mesh image = source.divided(coordinates, corners, same, false);
    Mapping mapping = new Mapping(source, image, map);
    Mesh curved = image.with(image.provenance().with(mapping));
    for (int t : same) {
      if (!(image.area(t) > 0)) {
        throw new IllegalArgumentException(
            "the map folds the corners of triangle "
                + t
                + " onto a line, near "
                + Folds.text(image.vertex(image.corner(t, 0))));
      }
    }
    Optional<String> fold = Folds.find(curved).or(() -> Folds.atEdges(source, curved));
    if (fold.isPresent()) {
      throw new IllegalArgumentException("under the map, " + fold.get());
    }
    int[] turned = corners.clone();
    if (source.enclosureFault().isEmpty() && volume(source) * volume(image) < 0) {
      Arrays.setAll(turned, k -> corners[k - k % 3 + (3 - k % 3) % 3]);
    }
    Mesh outward = curved.divided(coordinates, turned, same, true);

    Mesh mapped = Surfaces.isPolyhedron(outward) ? Surfaces.flattened(outward) : outward;
    return CadModel.following(source, mapped, anew -> of(anew, map));
  }

  private static double volume(Mesh closed) {
    Vector3d apex = closed.vertex(0);
    return IntStream.range(0, closed.triangleCount())
        .mapToDouble(
            t ->
                closed.vertex(closed.corner(t, 0)).sub(apex).dot(closed.normal(t))
                    * closed.area(t)
                    / 3)
        .sum();
  }

  private static List<Vector3d> apply(UnaryOperator<double[][]> map, List<Vector3d> points) {
    double[][] images =
        map.apply(points.stream().map(p -> new double[] {p.x, p.y, p.z}).toArray(double[][]::new));
    List<Vector3d> mapped = new ArrayList<>(points.size());
    for (int p = 0; p < points.size(); p++) {
      if (images.length != points.size()
          || images[p].length != 3
          || !new Vector3d(images[p]).isFinite()) {
        throw new IllegalArgumentException(
            "a map must give three finite numbers for each point, and does not at "
                + Folds.text(points.get(p)));
      }
      mapped.add(new Vector3d(images[p]));
    }
    return mapped;
  }

  @Override
  public Vector3d point(int triangle, Vector3dc flat) {
    return points(triangle, List.of(new Vector3d(flat))).get(0);
  }

  @Override
  public List<Vector3d> points(int triangle, List<Vector3d> flat) {
    return apply(
        map,
        Surfaces.points(
            source, triangle, flat.stream().map(p -> Surfaces.place(image, triangle, p)).toList()));
  }
}
