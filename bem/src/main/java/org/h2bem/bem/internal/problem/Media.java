package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The permittivities on the two sides of each triangle. A point lies in a region if a ray from it
 * crosses the region's boundary an odd number of times; the smallest such region counts.
 */
final class Media {
  private static final Vector3dc RAY = new Vector3d(0.5377, 0.3188, 0.7806);

  /** How far from a triangle its sides are probed, as a share of the mesh's size. */
  private static final double ASIDE = 1e-9;

  private final Panels panels;
  private final Nearness nearness;
  private final List<Region> regions = new ArrayList<>();

  /** By triangle: on the side of its normal, and on the other. */
  private final double[] front;

  private final double[] back;

  /** How many triangles of dielectrics lie at its centre, where faces of two bodies overlap. */
  private final int[] layers;

  private record Region(BitSet boundary, double permittivity, double size) {}

  Media(Assembler assembler, Map<String, Double> permittivities, Conductors conductors) {
    Mesh mesh = assembler.mesh();
    panels = assembler.panels();
    nearness = new Nearness(panels);
    permittivities.forEach((name, value) -> regions.add(region(mesh, name, value)));
    regions.sort(Comparator.comparingDouble(Region::size));
    front = new double[panels.size()];
    back = new double[front.length];
    layers = new int[front.length];
    double aside = ASIDE * panels.diameter() + 64 * panels.slack();
    for (int i = 0; i < front.length; i++) {
      int t = panels.meshIndex(i);
      // Off the centre, so as to miss the edges of a face that overlaps this one.
      Vector3d point = panels.triangle(i).point(new double[] {0.3141, 0.3379, 0.348});
      front[t] = permittivity(new Vector3d(point).fma(aside, panels.normal(i)));
      back[t] = permittivity(new Vector3d(point).fma(-aside, panels.normal(i)));
      nearness.within(
          point,
          () -> aside,
          j ->
              layers[t] +=
                  !conductors.holds(panels.meshIndex(j))
                          && panels.triangle(j).nearestPoint(point).distance(point) < aside
                      ? 1
                      : 0);
    }
  }

  private static Region region(Mesh mesh, String name, double permittivity) {
    int part = mesh.partNames().indexOf(name);
    BitSet boundary =
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> mesh.part(t) == part)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    boundary.or(mesh.provenance().regions().getOrDefault(name, boundary));
    if (boundary.isEmpty()) {
      throw new IllegalArgumentException(
          "the dielectric '"
              + name
              + "' is no part and no physical volume; the parts are "
              + String.join(", ", mesh.partNames()));
    }
    if (!(permittivity > 0 && permittivity < 1e12)) {
      throw new IllegalArgumentException(
          "the permittivity of '"
              + name
              + "' must be positive and below 1e12; got "
              + permittivity);
    }
    if (!MeshEdges.rim(mesh, boundary::get).isEmpty()) {
      throw new IllegalArgumentException(
          "the dielectric '" + name + "' is not closed, so it bounds no region");
    }
    Vector3d min = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d max = new Vector3d(Double.NEGATIVE_INFINITY);
    boundary.stream()
        .forEach(
            t ->
                IntStream.range(0, 3)
                    .mapToObj(k -> mesh.vertex(mesh.corner(t, k)))
                    .forEach(
                        p -> {
                          min.min(p);
                          max.max(p);
                        }));
    return new Region(
        boundary,
        permittivity,
        min.distance(max) + 1e-6 * Math.sqrt(boundary.stream().mapToDouble(mesh::area).sum()));
  }

  private double permittivity(Vector3dc point) {
    BitSet inside = new BitSet();
    nearness.alongRay(
        point,
        RAY,
        i ->
            IntStream.range(0, regions.size())
                .filter(r -> regions.get(r).boundary.get(panels.meshIndex(i)))
                .forEach(inside::flip));
    return inside.isEmpty() ? 1 : regions.get(inside.nextSetBit(0)).permittivity;
  }

  double front(int triangle) {
    return front[triangle];
  }

  double back(int triangle) {
    return back[triangle];
  }

  int layers(int triangle) {
    return layers[triangle];
  }
}
