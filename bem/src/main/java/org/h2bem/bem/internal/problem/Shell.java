package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.MeshEdges;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/**
 * The boundary of one region as a mesh of its own, with the normals out of the region, and the maps
 * to its functions from those of the whole mesh. A sheet in the region appears once, with the jump
 * of the values.
 */
final class Shell {
  final Setup setup;
  final Space densities;
  final Space traces;

  /** For each of its triangles, that of the whole mesh. */
  final int[] triangles;

  /**
   * The values inside less those outside, and their mean, from the skeleton's. Beyond the region
   * they count as 0.
   */
  final Sparse jump;

  final Sparse mean;

  /** From a density of the whole mesh; its transpose is the way back. */
  final Sparse density;

  /** The components of each coefficient. */
  final int dimension;

  private final BitSet turned = new BitSet();

  Shell(Setup whole, Layout layout, Skeleton skeleton, int region) {
    Mesh mesh = whole.mesh();
    dimension = layout.dimension();
    triangles = layout.triangles(region);
    IntStream.range(0, triangles.length)
        .filter(i -> layout.back()[triangles[i]] != region)
        .forEach(turned::set);
    BitSet junctions = new BitSet();
    MeshEdges.sides(mesh, t -> Arrays.binarySearch(triangles, t) >= 0).values().stream()
        .filter(sides -> sides.size() > 2)
        .flatMap(List::stream)
        .forEach(side -> junctions.set(side / 3));
    // A vertex is split wherever the values are.
    Map<List<Integer>, Integer> vertices = new HashMap<>();
    DoubleStream.Builder coordinates = DoubleStream.builder();
    int[] corners = new int[3 * triangles.length];
    for (int k = 0; k < corners.length; k++) {
      int t = triangles[k / 3];
      boolean front = turned.get(k / 3);
      int corner = front ? (3 - k % 3) % 3 : k % 3;
      corners[k] =
          vertices.computeIfAbsent(
              List.of(
                  skeleton.unknown(t, front, corner),
                  layout.isSheet(t) ? skeleton.unknown(t, true, corner) : -1,
                  junctions.get(t) ? t : -1),
              key -> {
                Vector3d vertex = mesh.vertex(mesh.corner(t, corner));
                coordinates.add(vertex.x).add(vertex.y).add(vertex.z);
                return vertices.size();
              });
    }
    setup = whole.on(mesh.divided(coordinates.build().toArray(), corners, triangles, true));
    densities = setup.densities();
    traces = setup.traces();
    Sparse jumps = new Sparse(traces.size(), skeleton.size());
    Sparse means = new Sparse(traces.size(), skeleton.size());
    int[] mirrored = traces.shapes().mirroredNodes();
    BitSet seen = new BitSet();
    for (int k = 0, count = mirrored.length; k < count * triangles.length; k++) {
      int t = triangles[k / count];
      int row = traces.function(k / count, k % count);
      boolean front = turned.get(k / count);
      int shape = front ? mirrored[k % count] : k % count;
      for (int side = 0; side < (layout.isSheet(t) ? 2 : 1) && !seen.get(row); side++) {
        jumps.add(row, skeleton.unknown(t, front || side > 0, shape), 1 - 2 * side);
        means.add(row, skeleton.unknown(t, front || side > 0, shape), 0.5);
      }
      seen.set(row);
    }
    jump = jumps.expanded(dimension);
    mean = means.expanded(dimension);
    density = fromWhole(densities.shapes(), mesh.triangleCount());
  }

  /**
   * Between coefficients by triangle and shape. Turning a triangle is an orthogonal map of them.
   */
  private Sparse fromWhole(Shapes shapes, int wholeSize) {
    int n = shapes.count();
    Matrix turn = shapes.mirror();
    Sparse map = new Sparse(n * triangles.length, n * wholeSize);
    for (int k = 0; k < n * triangles.length; k++) {
      for (int b = 0; b < n; b++) {
        double value = turned.get(k / n) ? turn.get(k % n, b) : b == k % n ? 1 : 0;
        if (Math.abs(value) > 1e-13) {
          map.add(k, n * triangles[k / n] + b, value);
        }
      }
    }
    return map.expanded(dimension);
  }

  /** For each coefficient of a density, what a function says of its triangle in the whole mesh. */
  double[] byDensity(IntToDoubleFunction ofTriangle) {
    return IntStream.range(0, dimension * densities.size())
        .mapToDouble(
            k -> ofTriangle.applyAsDouble(triangles[k / dimension / densities.shapes().count()]))
        .toArray();
  }

  /** For each coefficient of a continuous function, the area of its support. */
  double[] supports() {
    double[] areas = new double[traces.size()];
    for (int k = 0, n = traces.shapes().count(); k < n * triangles.length; k++) {
      areas[traces.function(k / n, k % n)] += setup.mesh().area(k / n);
    }
    return Entries.repeated(areas, dimension);
  }

  /**
   * A continuous function on the whole mesh, with its sign changed on turned triangles, as a double
   * layer's density needs.
   */
  Density dipoles(Setup whole, ComplexVector values) {
    int n = dimension * traces.shapes().count();
    return new Density(
        whole.panels(),
        traces.shapes(),
        fromWhole(traces.shapes(), whole.mesh().triangleCount())
            .applyTransposed(
                Entries.weighted(
                    setup.density(traces, values).values(),
                    IntStream.range(0, n * triangles.length)
                        .mapToDouble(k -> turned.get(k / n) ? -1 : 1)
                        .toArray())));
  }
}
