package org.h2bem.bem;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.bem.internal.kernel.Swapped;
import org.h2bem.bem.internal.kernel.WithNormals;
import org.h2bem.bem.internal.problem.Setup;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.Internal;
import org.h2bem.mesh.Mesh;

/**
 * Assembles Galerkin matrices between two spaces: a row for each test function, and a column for
 * each trial function. With a d × d kernel, function i has the indices from d·i. Each block meets
 * the tolerance relative to its own norm, as far as samples can tell.
 */
public final class Galerkin {
  private final Assembler assembler;
  private final Space test;
  private final Space trial;

  private Galerkin(Assembler assembler, Space test, Space trial) {
    this.assembler = assembler;
    this.test = test;
    this.trial = trial;
  }

  /**
   * For piecewise constants, so that index i is triangle i; with the standard partitioning, on all
   * cores.
   */
  public static Galerkin on(Mesh mesh) {
    Space constants = Space.constant(mesh);
    return on(constants, constants);
  }

  /** The same for two spaces on one mesh. */
  public static Galerkin on(Space test, Space trial) {
    return new Galerkin(
            new Assembler(test.mesh(), Partitioning.standard(), Compute.standard()), test, test)
        .between(test, trial);
  }

  /** The same for other spaces on this mesh. */
  public Galerkin between(Space otherTest, Space otherTrial) {
    if (!otherTest.mesh().equals(assembler.mesh()) || !otherTrial.mesh().equals(assembler.mesh())) {
      throw new IllegalArgumentException(
          "the " + otherTest + " and the " + otherTrial + " must lie on one mesh");
    }
    if (otherTest.isCurved() != otherTrial.isCurved()) {
      throw new IllegalArgumentException(
          "the "
              + otherTest
              + " and the "
              + otherTrial
              + " lie on two surfaces; on the curved one, constants are Space.discontinuous(mesh, 0) and hats Space.continuous(mesh, 1)");
    }
    return new Galerkin(assembler, otherTest, otherTrial);
  }

  /** The same with other blocks. */
  public Galerkin with(Partitioning other) {
    return new Galerkin(new Assembler(assembler.mesh(), other, assembler.compute()), test, trial);
  }

  /** The same on another back end or number of threads. */
  public Galerkin with(Compute other) {
    return new Galerkin(
        new Assembler(assembler.mesh(), assembler.partitioning(), other), test, trial);
  }

  /**
   * The entries ∫ ∫ φᵢ(x) g(x, y) ψⱼ(y) dy dx.
   *
   * @throws AssemblyException if the kernel is not finite, too singular or not resolved by the mesh
   */
  public H2Matrix singleLayer(Kernel kernel, Tolerance tolerance) {
    return operator(Layer.SINGLE, kernel, tolerance);
  }

  /**
   * The same with ∂g/∂n(y), for the mesh's normals and without a mass term. Stokes's and Kelvin's
   * kernels take the traction.
   *
   * @throws AssemblyException as for the single layer, or if the normals are not consistent
   */
  public H2Matrix doubleLayer(Kernel kernel, Tolerance tolerance) {
    return operator(Layer.DOUBLE, kernel, tolerance);
  }

  /** The same with ∂g/∂n(x). */
  public H2Matrix adjointDoubleLayer(Kernel kernel, Tolerance tolerance) {
    return between(trial, test)
        .doubleLayer(
            kernel.isSymmetric() || PaddedKernel.readsNormals(WithNormals.ifRead(kernel))
                ? kernel
                : new Swapped(kernel),
            tolerance)
        .transpose();
  }

  /**
   * The entries ⟨curl φᵢ, g curl ψⱼ⟩ + κ² ⟨φᵢ n, g ψⱼ n⟩ of linear functions, for g = c ·
   * exp(−κr)/r with a real or complex κ. For Stokes's and Kelvin's kernels, it is the negated
   * traction of their double layer.
   *
   * @throws AssemblyException for any other kernel
   */
  public H2Matrix hypersingular(Kernel kernel, Tolerance tolerance) {
    return assembler.assemble(assembler.hypersingular(test, trial, kernel, tolerance));
  }

  /**
   * The entries ik ⟨fᵢ, g fⱼ⟩ + ⟨div fᵢ, g div fⱼ⟩/(ik) of Raviart–Thomas fields: the electric
   * field of the current fⱼ, tested with fᵢ.
   *
   * @param kernel {@link Kernels#acoustic}, whose k is the wave number
   */
  public H2Matrix electric(Kernel kernel, Tolerance tolerance) {
    return assembler.assemble(assembler.maxwell(test, trial, kernel, true, tolerance));
  }

  /**
   * The same for ⟨fᵢ, ∇g × fⱼ⟩: the mean of its magnetic field on both sides. On the normal's side,
   * that is larger by (fⱼ × n)/2.
   */
  public H2Matrix magnetic(Kernel kernel, Tolerance tolerance) {
    return assembler.assemble(assembler.maxwell(test, trial, kernel, false, tolerance));
  }

  /** The entries ∫ (n × fᵢ) · fⱼ of Raviart–Thomas fields, with their spaces. */
  public BoundaryOperator turnedIdentity() {
    return new BoundaryOperator(test, trial, assembler.turnedMass(test, trial));
  }

  /** Either of the two layers. */
  public H2Matrix operator(Layer layer, Kernel kernel, Tolerance tolerance) {
    requireOrientation(layer);
    return assembler.assemble(
        assembler.layers(test, trial, Integrand.of(kernel, layer), tolerance));
  }

  /** One of the operators, with its spaces. */
  public BoundaryOperator boundary(Operator operator, Kernel kernel, Tolerance tolerance) {
    return new BoundaryOperator(test, trial, operator.assemble(this, kernel, tolerance));
  }

  /** The mass matrix for so many components, with its spaces. */
  public BoundaryOperator identity(int components) {
    return new BoundaryOperator(test, trial, assembler.mass(test, trial, components));
  }

  /** The mass matrix ∫ φᵢ ψⱼ, which is sparse. For constants, its diagonal holds the areas. */
  public H2Matrix mass() {
    return assembler.mass(test, trial, 1);
  }

  /**
   * The potential ∫ g(x, y) ρ(y) dy of either layer at any points, in near-linear time. The error
   * at a point is about ε ∫ |g ρ|, also very close to the surface. On it, the double layer has no
   * jump.
   *
   * @param density the coefficient of each trial function; for a d × d kernel, d numbers each, and
   *     as many for each point
   * @throws IllegalArgumentException for a complex kernel, or if the lengths do not fit
   */
  public double[] potential(
      Layer layer, Kernel kernel, double[] density, double[][] points, Tolerance tolerance) {
    if (kernel.isComplex()) {
      throw new IllegalArgumentException(
          "the kernel is complex, so its potential is too; pass a ComplexVector");
    }
    return potential(layer, kernel, ComplexVector.of(density), points, tolerance).real();
  }

  /** The same for a complex density or kernel. */
  public ComplexVector potential(
      Layer layer, Kernel kernel, ComplexVector density, double[][] points, Tolerance tolerance) {
    requireOrientation(layer);
    if (trial.isTangential()) {
      throw new IllegalArgumentException(
          "the " + trial + " have an electric and a magnetic field, which SurfaceFunction gives");
    }
    int length = kernel.dimension() * trial.size();
    if (density.size() != length
        || !DoubleStream.concat(Arrays.stream(density.real()), Arrays.stream(density.imag()))
            .allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("the density needs " + length + " finite numbers");
    }
    return assembler.potential(
        layer,
        kernel,
        Density.of(assembler.panels(trial.isCurved()), trial, density),
        points,
        tolerance);
  }

  private void requireOrientation(Layer layer) {
    if (layer == Layer.DOUBLE) {
      assembler.requireOrientation("double layer");
    }
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Assembler assembler() {
    return assembler;
  }

  Space test() {
    return test;
  }

  /** The degree of the densities that go with both spaces. Continuous functions have one more. */
  int solverDegree() {
    int[] degrees =
        Stream.of(test, trial)
            .mapToInt(
                space ->
                    !space.isCurved()
                        ? Setup.FLAT
                        : space.degree() - (space.shapes().nodal() ? 1 : 0))
            .toArray();
    boolean whole =
        Stream.of(test, trial)
            .allMatch(
                space ->
                    IntStream.range(0, space.mesh().triangleCount() * space.shapes().count())
                        .allMatch(
                            k ->
                                space.function(
                                        k / space.shapes().count(), k % space.shapes().count())
                                    >= 0));
    if (degrees[0] != degrees[1] || !whole) {
      throw new IllegalArgumentException(
          "a solver takes densities of one degree on the whole mesh, which the "
              + test
              + " and the "
              + trial
              + " do not mean; use Galerkin.on(mesh) and withDegree");
    }
    return degrees[0];
  }
}
