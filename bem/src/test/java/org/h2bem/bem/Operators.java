package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.check.BlockChecks;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.Expansion;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;

/** What the tests ask of operators. */
final class Operators {
  private static final Path MESHES =
      Path.of(System.getProperty("h2bem.root"), "..", "shared", "meshes");

  /** Whether the long checks run too, as in CI. */
  static final boolean FULL = Boolean.getBoolean("h2bem.allMeshes");

  private Operators() {}

  static Path shared(String name) {
    assumeTrue(Files.isDirectory(MESHES), "the public meshes are not in ../shared/meshes");
    return MESHES.resolve(name);
  }

  static Path fault(String name) {
    return shared("..").resolve("faults").resolve(name);
  }

  static Mesh union(Mesh a, Mesh b) {
    return Mesh.of(
        Stream.of(a, b)
            .flatMapToDouble(
                m ->
                    IntStream.range(0, 3 * m.vertexCount())
                        .mapToDouble(i -> m.vertex(i / 3).get(i % 3)))
            .toArray(),
        Stream.of(a, b)
            .flatMapToInt(
                m ->
                    IntStream.range(0, 3 * m.triangleCount())
                        .map(i -> m.corner(i / 3, i % 3) + (m == a ? 0 : a.vertexCount())))
            .toArray());
  }

  static H2Matrix assemble(Mesh mesh, Kernel kernel, Layer layer, double eps) {
    return Galerkin.on(mesh).operator(layer, kernel, Tolerance.of(eps));
  }

  static double[] areas(Mesh mesh) {
    return IntStream.range(0, mesh.triangleCount()).mapToDouble(mesh::area).toArray();
  }

  static double[] rowSums(H2Matrix matrix) {
    return matrix.apply(DoubleStream.generate(() -> 1).limit(matrix.columns()).toArray());
  }

  /** The largest |row sum / area − expected|. */
  static double rowSumError(Mesh mesh, H2Matrix matrix, double expected) {
    double[] sums = rowSums(matrix);
    return IntStream.range(0, sums.length)
        .mapToDouble(i -> Math.abs(sums[i] / mesh.area(i) - expected))
        .max()
        .orElseThrow();
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  /** aᵀG⁻¹a. */
  static double capacity(Mesh mesh, H2Matrix g) {
    return dot(areas(mesh), g.factor(Tolerance.of(1e-8)).solve(areas(mesh)));
  }

  static double frobenius(H2Matrix matrix) {
    return Math.sqrt(Arrays.stream(matrix.toDense()).mapToDouble(row -> dot(row, row)).sum());
  }

  /** The largest difference of two matrices, relative to the first one's largest entry. */
  static double difference(H2Matrix a, H2Matrix b) {
    double[] first = Arrays.stream(a.toDense()).flatMapToDouble(Arrays::stream).toArray();
    double[] second = Arrays.stream(b.toDense()).flatMapToDouble(Arrays::stream).toArray();
    return IntStream.range(0, first.length)
            .mapToDouble(i -> Math.abs(first[i] - second[i]))
            .max()
            .orElseThrow()
        / Arrays.stream(first).map(Math::abs).max().orElseThrow();
  }

  /** Holds both methods against the dense product. */
  static void assertContract(H2Matrix x, H2Matrix y, double eps) {

    for (ProductMethod method : List.of(ProductMethod.BASIS_TREE, ProductMethod.LINEAR)) {
      double[] errors = x.multiply(y, Tolerance.of(eps), method).blockErrors();
      double worst = Arrays.stream(errors).max().orElseThrow();
      assertTrue(worst <= eps, method + " at " + eps + ": " + worst);
    }
  }

  static Mesh mapped(Mesh mesh, UnaryOperator<Vector3d> map) {
    return Mesh.of(
        IntStream.range(0, 3 * mesh.vertexCount())
            .mapToDouble(i -> map.apply(mesh.vertex(i / 3)).get(i % 3))
            .toArray(),
        IntStream.range(0, 3 * mesh.triangleCount()).map(i -> mesh.corner(i / 3, i % 3)).toArray());
  }

  /**
   * The largest spectral error of a block, relative to the reference's block, beyond the rounding
   * of the whole.
   */
  static double worstBlock(H2Matrix matrix, H2Matrix reference) {
    Dense dense = Compute.standard().dense().over(matrix.isComplex());
    Expansion computed = new Expansion(matrix.nested(), dense);
    Expansion exact = new Expansion(reference.nested(), dense);
    double rounding = 1e-14 * reference.norm();
    return matrix
        .nested()
        .blocks()
        .leaves()
        .mapToDouble(
            b -> {
              Matrix block = exact.dense(b);
              double error = dense.spectralNorm(dense.minus(computed.dense(b), block));
              return error <= rounding ? 0 : error / dense.spectralNorm(block);
            })
        .max()
        .orElseThrow();
  }

  static BlockChecks checks(Mesh mesh, Kernel kernel, Layer layer, double eps, int samples) {
    Assembler assembler = new Assembler(mesh, Partitioning.standard(), Compute.standard());
    DoubleFunction<GalerkinMatrix> at =
        tolerance ->
            assembler.layers(
                Space.constant(mesh),
                Space.constant(mesh),
                Integrand.of(kernel, layer),
                Tolerance.of(tolerance));
    return new BlockChecks(
        at.apply(eps), at.apply(eps / 100), eps, Compute.standard().dense(), samples);
  }
}
