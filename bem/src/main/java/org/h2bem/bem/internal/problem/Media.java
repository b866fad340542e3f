package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.core.Partitioning;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.Facets;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The regions on the two sides of each triangle: 0 outside all, then the named ones from 1 on, and
 * −1 in a solid. A point lies in a region if a ray from it crosses the region's boundary an odd
 * number of times; the smallest such region counts.
 */
final class Media {
  private static final Vector3dc RAY = new Vector3d(0.5377, 0.3188, 0.7806);

  /** How far from a triangle its sides are probed, as a share of the mesh's size. */
  private static final double ASIDE = 1e-9;

  private final Facets facets;
  private final Panels panels;
  private final Nearness nearness;
  private final List<Region> regions = new ArrayList<>();

  /** By triangle: on the side of its normal, and on the other. */
  private final int[] front;

  private final int[] back;
  private boolean overlap;

  /** How many triangles of dielectrics lie at its centre, where faces of two bodies overlap. */
  private final int[] layers;

  private record Region(BitSet boundary, int number, double size) {}

  /** Walls are the triangles that belong to no medium. Some of them may close around solids. */
  Media(Setup setup, Set<String> names, String noun, IntPredicate walls, BitSet solids) {
    Mesh mesh = setup.mesh();
    facets = setup.facets();
    panels =
        setup.panels().isCurved()
            ? new Panels(facets.mesh(), Partitioning.standard().leafSize())
            : setup.assembler().panels();
    nearness = new Nearness(panels);
    names.forEach(
        name -> regions.add(region(mesh, boundary(mesh, name, noun), regions.size() + 1)));
    if (!MeshEdges.rim(mesh, solids::get).isEmpty()) {
      throw new IllegalArgumentException(
          "walls close around several cells that share a face, so it is unclear which are solid; leave the inner faces out");
    }
    if (!solids.isEmpty()) {
      regions.add(region(mesh, solids, -1));
    }
    regions.sort(Comparator.comparingDouble(Region::size));
    front = new int[mesh.triangleCount()];
    back = new int[front.length];
    layers = new int[front.length];
    double aside = ASIDE * panels.diameter() + 64 * panels.slack();
    for (int i = 0; i < panels.size(); i++) {
      int t = triangle(i);
      if (panels.meshIndex(i) != facets.middle(t)) {
        continue;
      }
      // Off the centre, so as to miss the edges of a face that overlaps this one.
      Vector3d point = panels.triangle(i).point(new double[] {0.3141, 0.3379, 0.348});
      front[t] = regionAt(new Vector3d(point).fma(aside, panels.normal(i)));
      back[t] = regionAt(new Vector3d(point).fma(-aside, panels.normal(i)));
      nearness.within(
          point,
          () -> aside,
          j ->
              layers[t] +=
                  !walls.test(triangle(j))
                          && panels.triangle(j).nearestPoint(point).distance(point) < aside
                      ? 1
                      : 0);
      overlap |= layers[t] > (walls.test(t) ? 0 : 1);
    }
  }

  /** The mesh's triangle in which a panel lies. */
  private int triangle(int panel) {
    return panels.meshIndex(panel) / facets.each();
  }

  private static BitSet boundary(Mesh mesh, String name, String noun) {
    int part = mesh.partNames().indexOf(name);
    BitSet boundary =
        IntStream.range(0, mesh.triangleCount())
            .filter(t -> mesh.part(t) == part)
            .collect(BitSet::new, BitSet::set, BitSet::or);
    boundary.or(mesh.provenance().regions().getOrDefault(name, boundary));
    if (boundary.isEmpty()) {
      throw new IllegalArgumentException(
          "the "
              + noun
              + " '"
              + name
              + "' is no part and no physical volume; the parts are "
              + String.join(", ", mesh.partNames()));
    }

    if (!MeshEdges.rim(mesh, boundary::get).isEmpty()) {
      throw new IllegalArgumentException(
          "the " + noun + " '" + name + "' is not closed, so it bounds no region");
    }
    return boundary;
  }

  private static Region region(Mesh mesh, BitSet boundary, int number) {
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
        number,
        min.distance(max) + 1e-6 * Math.sqrt(boundary.stream().mapToDouble(mesh::area).sum()));
  }

  private int regionAt(Vector3dc point) {
    BitSet inside = new BitSet();
    nearness.alongRay(
        point,
        RAY,
        i ->
            IntStream.range(0, regions.size())
                .filter(r -> regions.get(r).boundary.get(triangle(i)))
                .forEach(inside::flip));
    return inside.isEmpty() ? 0 : regions.get(inside.nextSetBit(0)).number;
  }

  int[] fronts() {
    return front;
  }

  int[] backs() {
    return back;
  }

  /** Whether some faces cover each other without being the same triangles. */
  boolean overlap() {
    return overlap;
  }

  int layers(int triangle) {
    return layers[triangle];
  }
}
