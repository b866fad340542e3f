package org.h2bem.bem;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.hca.Potential;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.ClusterTree;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Assembles Galerkin matrices for piecewise constant functions on a mesh. Index i is the mesh's
 * triangle i; with a d × d kernel, that triangle has the indices from d·i. Each block meets the
 * tolerance relative to its own norm, as far as samples can tell.
 */
public final class Galerkin {
  private final Mesh mesh;
  private final Partitioning partitioning;
  private final Compute compute;
  private @Nullable Unknowns constants;

  private Galerkin(Mesh mesh, Partitioning partitioning, Compute compute) {
    this.mesh = mesh;
    this.partitioning = partitioning;
    this.compute = compute;
  }

  /** With the standard partitioning, on all cores. */
  public static Galerkin on(Mesh mesh) {
    return new Galerkin(mesh, Partitioning.standard(), Compute.standard());
  }

  /** The same with other blocks. */
  public Galerkin with(Partitioning other) {
    return new Galerkin(mesh, other, compute);
  }

  /** The same on another back end or number of threads. */
  public Galerkin with(Compute other) {
    return new Galerkin(mesh, partitioning, other);
  }

  /**
   * The entries ∫ᵢ ∫ⱼ g(x, y) dy dx.
   *
   * @throws AssemblyException if the kernel is not finite, too singular or not resolved by the mesh
   */
  public H2Matrix singleLayer(Kernel kernel, Tolerance tolerance) {
    return operator(Layer.SINGLE, kernel, tolerance);
  }

  /**
   * The entries ∫ᵢ ∫ⱼ ∂g/∂n(y) dy dx, with the mesh's normals and without a mass term.
   *
   * @throws AssemblyException as for the single layer, or if the normals are not consistent
   */
  public H2Matrix doubleLayer(Kernel kernel, Tolerance tolerance) {
    return operator(Layer.DOUBLE, kernel, tolerance);
  }

  /** Either of the two layers. */
  public H2Matrix operator(Layer layer, Kernel kernel, Tolerance tolerance) {
    return operator(Integrand.of(kernel, layer), tolerance);
  }

  /** A linear combination of both layers, in one pass. */
  H2Matrix operator(Integrand integrand, Tolerance tolerance) {
    requireOrientation(integrand.has(Layer.DOUBLE) ? Layer.DOUBLE : Layer.SINGLE);
    GalerkinMatrix matrix =
        new GalerkinMatrix(
            constants(),
            constants(),
            integrand,
            partitioning.eta(),
            tolerance.value(),
            compute.dense());
    return H2Matrix.assembled(
        compute.run(matrix::assemble), matrix.isComplex(), partitioning.eta(), compute);
  }

  /** The mass matrix, whose diagonal holds the areas. */
  public H2Matrix mass() {
    return zero(1).plusDiagonal(areas(1));
  }

  /**
   * The potential ∫ g(x, y) ρ(y) dy of either layer at any points, in near-linear time. The error
   * at a point is about ε ∫ |g ρ|, also very close to the surface. On it, the double layer has no
   * jump.
   *
   * @param density ρ on each triangle; for a d × d kernel, d numbers each, and as many for each
   *     point
   * @throws IllegalArgumentException for a complex kernel, or if the lengths do not fit
   */
  public double[] potential(
      Layer layer, Kernel kernel, double[] density, double[][] points, Tolerance tolerance) {
    if (kernel.isComplex()) {
      throw new IllegalArgumentException(
          "the kernel is complex, so its potential is too; pass a ComplexVector");
    }
    return storedPotential(layer, kernel, density, points, tolerance);
  }

  /** The same for a complex density or kernel. */
  public ComplexVector potential(
      Layer layer, Kernel kernel, ComplexVector density, double[][] points, Tolerance tolerance) {
    if (!kernel.isComplex()) {
      return new ComplexVector(
          storedPotential(layer, kernel, density.real(), points, tolerance),
          storedPotential(layer, kernel, density.imag(), points, tolerance));
    }
    double[] both =
        storedPotential(
            layer,
            kernel,
            IntStream.range(0, 2 * density.size())
                .mapToDouble(i -> (i % 2 == 0 ? density.real() : density.imag())[i / 2])
                .toArray(),
            points,
            tolerance);
    IntFunction<double[]> part =
        first ->
            IntStream.range(0, both.length / 2).mapToDouble(i -> both[2 * i + first]).toArray();
    return new ComplexVector(part.apply(0), part.apply(1));
  }

  private double[] storedPotential(
      Layer layer, Kernel kernel, double[] density, double[][] points, Tolerance tolerance) {
    requireOrientation(layer);
    int group = Channels.of(kernel).group();
    if (density.length != group * mesh.triangleCount()
        || !Arrays.stream(density).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "the density needs " + kernel.dimension() * mesh.triangleCount() + " finite numbers");
    }
    for (int p = 0; p < points.length; p++) {
      if (points[p].length != 3
          || !(Math.abs(points[p][0]) + Math.abs(points[p][1]) + Math.abs(points[p][2]) < 1e100)) {
        throw new IllegalArgumentException(
            "point "
                + (p + 1)
                + " is "
                + Arrays.toString(points[p])
                + ", not three coordinates below 1e100");
      }
    }
    if (points.length == 0 || Arrays.stream(density).allMatch(value -> value == 0)) {
      return new double[group * points.length];
    }
    Setting setting =
        Setting.of(panels(), Integrand.of(kernel, layer), tolerance.value() / 10, compute.dense());
    return compute.run(new Potential(setting, density, points, tolerance.value())::evaluate);
  }

  private void requireOrientation(Layer layer) {
    Optional<String> fault = layer == Layer.DOUBLE ? mesh.orientationFault() : Optional.empty();
    if (fault.isPresent()) {
      throw new AssemblyException(
          "the double layer needs an oriented surface, and this one has no orientation: "
              + fault.get());
    }
  }

  /** The zero matrix with so many rows for each triangle. */
  H2Matrix zero(int dimension) {
    ClusterTree tree = panels().tree().expanded(dimension);
    ClusterBasis basis = new ClusterBasis(tree);
    tree.clusters().forEach(t -> basis.set(t, Matrix.zeros(t.isLeaf() ? t.size() : 0, 0)));
    BlockTree blocks = BlockTree.of(tree, tree, BlockTree.admissibility(partitioning.eta()));
    return H2Matrix.assembled(
        new CheckedMatrix(NestedMatrix.symmetric(blocks, basis, new Slots<>(blocks.size())), 0, 0),
        false,
        partitioning.eta(),
        compute);
  }

  /** Each area, so many times. */
  double[] areas(int dimension) {
    return IntStream.range(0, dimension * mesh.triangleCount())
        .mapToDouble(i -> mesh.area(i / dimension))
        .toArray();
  }

  Panels panels() {
    return constants().panels();
  }

  synchronized Unknowns constants() {
    if (constants == null) {
      constants = Unknowns.constant(new Panels(mesh, partitioning.leafSize()));
    }
    return constants;
  }

  Mesh mesh() {
    return mesh;
  }

  Partitioning partitioning() {
    return partitioning;
  }

  Compute compute() {
    return compute;
  }

  void notice(String message) {
    compute.run(
        workers -> {
          workers.notice(message);
          return message;
        });
  }
}
