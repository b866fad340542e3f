package org.h2bem.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.quadrature.PairQuadrature;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3dc;

/**
 * Writes an operator for the C driver, in the machine's byte order: four ints (n, 1 for the double
 * layer, the size of a quadrature rule, the number of near entries); the wave number; the rule's
 * weights; its points on each triangle; centres; normals; areas; a random vector and its image; and
 * the near entries in compressed rows (values, row starts, columns). The driver integrates far
 * entries itself. With a wave number the kernel is acoustic, and each value has two parts.
 *
 * @param layer the layer
 * @param mass the multiple of the mass matrix that is added
 * @param waveNumber 0 for Laplace's kernel
 */
record PeerOperator(Layer layer, double mass, double waveNumber) {
  /** From this many radii on, the rule of degree 5 is accurate to about 1e-6. */
  private static final double NEAR_RADII = 8;

  private static final TriangleRule RULE = TriangleRule.ofDegree(5);

  Kernel kernel() {
    return waveNumber == 0 ? Kernels.laplace() : Kernels.acoustic(waveNumber);
  }

  void write(Path file, Mesh mesh, H2Matrix operator, double[] probe) throws IOException {
    int n = mesh.triangleCount();
    int width = waveNumber == 0 ? 1 : 2;
    List<Map<Integer, double[]>> near = nearEntries(mesh);
    int count = near.stream().mapToInt(Map::size).sum();
    ByteBuffer out =
        ByteBuffer.allocate(8 * (n + 1) * (3 * RULE.size() + 12) + 20 * count)
            .order(ByteOrder.nativeOrder());
    out.putInt(n)
        .putInt(layer == Layer.DOUBLE ? 1 : 0)
        .putInt(RULE.size())
        .putInt(count)
        .putDouble(waveNumber);
    Arrays.stream(RULE.weights()).forEach(out::putDouble);
    for (int i = 0; i < n * RULE.size(); i++) {
      put(out, RULE.point(mesh, i / RULE.size(), i % RULE.size()));
    }
    IntStream.range(0, n).forEach(i -> put(out, TriangleRule.ofDegree(1).point(mesh, i, 0)));
    IntStream.range(0, n).forEach(i -> put(out, mesh.normal(i)));
    IntStream.range(0, n).forEach(i -> out.putDouble(mesh.area(i)));
    for (ComplexVector v :
        List.of(ComplexVector.of(probe), operator.apply(ComplexVector.of(probe)))) {
      IntStream.range(0, width * n)
          .forEach(k -> out.putDouble((k % width == 0 ? v.real() : v.imag())[k / width]));
    }
    near.forEach(
        row -> row.values().forEach(parts -> Arrays.stream(parts).forEach(out::putDouble)));
    int start = 0;
    for (Map<Integer, double[]> row : near) {
      out.putInt(start);
      start += row.size();
    }
    out.putInt(start);
    near.forEach(row -> row.keySet().forEach(out::putInt));
    Files.write(file, Arrays.copyOf(out.array(), out.position()));
  }

  private List<Map<Integer, double[]>> nearEntries(Mesh mesh) {
    // With large leaves and a small η, all close pairs lie in inadmissible blocks.
    Panels panels = new Panels(mesh, 64);
    PairQuadrature quadrature =
        new PairQuadrature(
            Setting.of(panels, Integrand.of(kernel(), layer), 1e-6, Compute.standard().dense()));
    BlockTree blocks = BlockTree.of(panels.tree(), panels.tree(), BlockTree.admissibility(0.5));
    List<Map<Integer, double[]>> near =
        Stream.<Map<Integer, double[]>>generate(TreeMap::new).limit(mesh.triangleCount()).toList();
    for (int block : blocks.leaves().filter(leaf -> !blocks.isAdmissible(leaf)).toArray()) {
      for (int i = blocks.row(block).start(); i < blocks.row(block).end(); i++) {
        for (int j = blocks.column(block).start(); j < blocks.column(block).end(); j++) {
          if (panels.centre(i).distance(panels.centre(j))
              < NEAR_RADII * radius(panels.triangle(i), panels.centre(i))) {
            double[] entry = quadrature.list(new int[] {i}, new int[] {j}).of(0);
            entry[0] += i == j ? mass * panels.area(i) : 0;
            near.get(panels.tree().index(i)).put(panels.tree().index(j), entry);
          }
        }
      }
    }
    return near;
  }

  private static void put(ByteBuffer out, Vector3dc vector) {
    out.putDouble(vector.x()).putDouble(vector.y()).putDouble(vector.z());
  }

  private static double radius(Triangle triangle, Vector3dc centre) {
    return triangle.corners().stream().mapToDouble(centre::distance).max().orElseThrow();
  }
}
