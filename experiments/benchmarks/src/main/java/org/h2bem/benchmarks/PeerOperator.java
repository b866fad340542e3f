package org.h2bem.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.bem.internal.quadrature.Panels;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Writes a Laplace operator for the C driver, in the machine's byte order: four ints (n, 1 for the
 * double layer, the size of a quadrature rule, the number of near entries); the rule's weights; its
 * points on each triangle; centres; normals; areas; a random vector and its image; and the near
 * entries in compressed rows (values, row starts, columns). The driver integrates far entries
 * itself.
 */
final class PeerOperator {
  /** From this many radii on, the rule of order 3 is accurate to about 1e-6. */
  private static final double NEAR_RADII = 8;

  private static final TriangleRule RULE = TriangleRule.of(3);

  private PeerOperator() {}

  static void write(Path file, Mesh mesh, Layer layer, H2Matrix operator) throws IOException {
    int n = mesh.triangleCount();
    List<Map<Integer, Double>> near = nearEntries(mesh, layer);
    int count = near.stream().mapToInt(Map::size).sum();
    ByteBuffer out =
        ByteBuffer.allocate(8 * (n + 1) * (3 * RULE.size() + 10) + 12 * count)
            .order(ByteOrder.nativeOrder());
    out.putInt(n).putInt(layer == Layer.DOUBLE ? 1 : 0).putInt(RULE.size()).putInt(count);
    Arrays.stream(RULE.weights()).forEach(out::putDouble);
    for (int i = 0; i < n * RULE.size(); i++) {
      put(out, point(mesh, i / RULE.size(), RULE.u()[i % RULE.size()], RULE.v()[i % RULE.size()]));
    }
    IntStream.range(0, n).forEach(i -> put(out, point(mesh, i, 1.0 / 3, 1.0 / 3)));
    IntStream.range(0, n).forEach(i -> put(out, mesh.normal(i)));
    IntStream.range(0, n).forEach(i -> out.putDouble(mesh.area(i)));
    double[] probe = new SplittableRandom(1).doubles(n, -1, 1).toArray();
    Arrays.stream(probe).forEach(out::putDouble);
    Arrays.stream(operator.apply(probe)).forEach(out::putDouble);
    near.forEach(row -> row.values().forEach(out::putDouble));
    int start = 0;
    for (Map<Integer, Double> row : near) {
      out.putInt(start);
      start += row.size();
    }
    out.putInt(start);
    near.forEach(row -> row.keySet().forEach(out::putInt));
    Files.write(file, Arrays.copyOf(out.array(), out.position()));
  }

  private static List<Map<Integer, Double>> nearEntries(Mesh mesh, Layer layer) {
    // With large leaves and a small η, all close pairs lie in inadmissible blocks.
    Partitioning wide = Partitioning.of(64, 0.5);
    GalerkinMatrix matrix =
        new GalerkinMatrix(mesh, wide, Kernels.laplace(), layer, 1e-5, Compute.standard().dense());
    BlockTree blocks = matrix.blocks();
    Panels panels = matrix.panels();
    List<Map<Integer, Double>> near =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(mesh.triangleCount()).toList();
    for (int block : blocks.leaves().filter(leaf -> !blocks.isAdmissible(leaf)).toArray()) {
      for (int i = blocks.row(block).start(); i < blocks.row(block).end(); i++) {
        for (int j = blocks.column(block).start(); j < blocks.column(block).end(); j++) {
          if (panels.centre(i).distance(panels.centre(j)) < NEAR_RADII * panels.radius(i)) {
            near.get(panels.tree().index(i)).put(panels.tree().index(j), matrix.entry(i, j));
          }
        }
      }
    }
    return near;
  }

  private static Vector3d point(Mesh mesh, int triangle, double u, double v) {
    return mesh.vertex(mesh.corner(triangle, 0))
        .mul(1 - u - v)
        .fma(u, mesh.vertex(mesh.corner(triangle, 1)))
        .fma(v, mesh.vertex(mesh.corner(triangle, 2)));
  }

  private static void put(ByteBuffer out, Vector3dc vector) {
    out.putDouble(vector.x()).putDouble(vector.y()).putDouble(vector.z());
  }
}
