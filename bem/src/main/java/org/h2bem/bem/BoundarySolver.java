package org.h2bem.bem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.accuracy.Quantity;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.problem.CapacitanceProblem;
import org.h2bem.bem.internal.problem.DielectricProblem;
import org.h2bem.bem.internal.problem.DirichletProblem;
import org.h2bem.bem.internal.problem.MixedProblem;
import org.h2bem.bem.internal.problem.NeumannProblem;
import org.h2bem.bem.internal.problem.Observer;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.PlaneWave;
import org.h2bem.bem.internal.problem.Representation;
import org.h2bem.bem.internal.problem.Setup;
import org.h2bem.bem.internal.problem.SoftScattering;
import org.h2bem.bem.internal.problem.WallScattering;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3dc;

/**
 * Solves boundary problems by integral equations; docs/solving.md has them. Immutable. Data is a
 * field, or has one value for each triangle, or d for a d × d kernel, and the kernel should be the
 * equation's fundamental solution. The mesh's own error is left to {@link Refined}.
 *
 * <p>A mesh or data that does not suit the problem gives an {@link IllegalArgumentException}, and a
 * solve that does not converge an {@link ArithmeticException}.
 */
public final class BoundarySolver {
  private final Setup setup;

  /** Where the solution is sought. The normals point to the exterior. */
  public enum Side {
    /** Inside a closed surface. */
    INTERIOR,
    /** Outside, where the solution decays. */
    EXTERIOR
  }

  BoundarySolver(Setup setup) {
    this.setup = setup;
  }

  /** With operators and potentials to this tolerance, factors to 1e-2, and the residual 1e-8. */
  public static BoundarySolver on(Galerkin galerkin, Tolerance tolerance) {
    return new BoundarySolver(
        new Setup(
            galerkin.assembler(),
            Setup.FLAT,
            tolerance,
            Tolerance.of(1e-2),
            Tolerance.of(1e-8),
            null));
  }

  /** The same with another tolerance for the preconditioner, and another goal for the residual. */
  public BoundarySolver with(Tolerance factor, Tolerance residual) {
    return new BoundarySolver(setup.with(setup.degree(), factor, residual));
  }

  /**
   * The same on the curved surface, with densities of a degree from 0 to 8 and continuous functions
   * of one more. Without it, they are constants and hats on the flat triangles.
   */
  public BoundarySolver withDegree(int degree) {
    Space.discontinuous(mesh(), degree);
    return new BoundarySolver(setup.with(degree, setup.factor(), setup.residual()));
  }

  /** The mesh that is solved on. In a refinement, formulas are evaluated on it. */
  public Mesh mesh() {
    return setup.mesh();
  }

  /**
   * Data with so many values for each triangle of the mesh that a refinement began with, for the
   * triangles of this one.
   */
  public ComplexVector inherited(ComplexVector data, int dimension) {
    Observer observer = setup.observer();
    return observer == null
        ? data
        : Entries.map(
            data,
            part ->
                IntStream.range(0, dimension * observer.parents().length)
                    .mapToDouble(
                        k -> part[dimension * observer.parents()[k / dimension] + k % dimension])
                    .toArray());
  }

  /** The capacitance matrix of the mesh's parts. Open sheets work. */
  public Capacitance capacitance() {
    return CapacitanceProblem.solve(setup);
  }

  /**
   * The same where some closed parts are regions with a relative permittivity, and the rest of
   * space has 1. The densities hold free and bound charge. For Gmsh's volumes, and for regions that
   * share faces, read the mesh {@linkplain org.h2bem.mesh.MeshReader#withRegions with them}.
   */
  public Capacitance capacitance(Map<String, Double> dielectrics) {
    return dielectrics.isEmpty()
        ? capacitance()
        : DielectricProblem.solve(setup, new TreeMap<>(dielectrics));
  }

  /** For the values on the surface. The density is that of the single layer. */
  public BoundarySolution dirichlet(Kernel kernel, Side side, ComplexVector values) {
    return new BoundarySolution(
        DirichletProblem.solve(setup, kernel, side, setup.constant(kernel, values)));
  }

  /** The same for values that vary within the triangles, as degrees above 0 need them. */
  public BoundarySolution dirichletOf(Kernel kernel, Side side, Field values) {
    return new BoundarySolution(
        DirichletProblem.solve(setup, kernel, side, setup.projected(kernel, values, false)));
  }

  /** As below, with the mean 0 where the solution is fixed only up to a constant. */
  public BoundarySolution neumann(Kernel kernel, Side side, ComplexVector derivatives) {
    return neumann(kernel, side, derivatives, ComplexVector.of(new double[derivatives.size()]));
  }

  /**
   * For the derivatives along the normals. The density is the solution on the surface, or its jump
   * across an open sheet. For Laplace's kernel, the data must sum to zero around each bounded
   * region, and the solution then gets the reference's mean there.
   */
  public BoundarySolution neumann(
      Kernel kernel, Side side, ComplexVector derivatives, ComplexVector reference) {
    return new BoundarySolution(
        NeumannProblem.solve(
            setup,
            kernel,
            side,
            setup.constant(kernel, derivatives),
            setup.constant(kernel, reference)));
  }

  /** The same for derivatives that vary within the triangles, with the mean 0 where it is free. */
  public BoundarySolution neumannOf(Kernel kernel, Side side, Field derivatives) {
    ComplexVector data = setup.projected(kernel, derivatives, false);
    return new BoundarySolution(
        NeumannProblem.solve(setup, kernel, side, data, ComplexVector.of(new double[data.size()])));
  }

  /** The same with the derivatives and the means of a known solution. */
  public BoundarySolution neumannLike(Kernel kernel, Side side, Field solution) {
    return new BoundarySolution(
        NeumannProblem.solve(
            setup,
            kernel,
            side,
            setup.projected(kernel, solution, true),
            setup.projected(kernel, solution, false)));
  }

  /**
   * With the values or the normal derivatives on each part, by its name. The density is the normal
   * derivative.
   */
  public BoundarySolution mixed(
      Kernel kernel, Side side, Map<String, Field> dirichlet, Map<String, Field> neumann) {
    return new BoundarySolution(
        MixedProblem.solve(setup, kernel, side, new TreeMap<>(dirichlet), new TreeMap<>(neumann)));
  }

  /**
   * The wave that a sound-soft body scatters from exp(ik d·x). The density is that of the combined
   * field, or on an open surface of the single layer.
   *
   * @param k the wave number's real part, which is positive
   * @param damping its imaginary part, which is not negative
   * @param direction d, of any length
   */
  public BoundarySolution scatter(double k, double damping, Vector3dc direction) {
    return new BoundarySolution(
        SoftScattering.solve(setup, new PlaneWave(k, damping, direction, false)));
  }

  /**
   * The same for walls with ∂u/∂n + ikB u = 0 and the admittance B = real + i · imag. Hard ones
   * have B = 0, and may be open. The density is the total field, or its jump across a screen.
   */
  public BoundarySolution scatter(
      double k, double damping, Vector3dc direction, double real, double imag) {
    return new BoundarySolution(
        WallScattering.solve(
            setup, new PlaneWave(k, damping, direction, real != 0), new Complex(real, imag)));
  }

  List<Quantity> quantities(Solved solution, double[][] points, boolean gradients) {
    List<Quantity> quantities = new ArrayList<>();
    Representation field;
    if (solution instanceof BoundarySolution solved) {
      field = solved.outcome().field();
      solved
          .crossSection()
          .ifPresent(value -> quantities.add(Quantity.number("cross_section", value)));
      quantities.addAll(Quantity.totals(solved.outcome()));
    } else {
      Capacitance c = (Capacitance) solution;
      quantities.add(Quantity.capacitance(c.matrix()));
      quantities.add(
          Quantity.number(
              "total", Arrays.stream(c.matrix()).flatMapToDouble(Arrays::stream).sum()));
      field =
          Outcome.of(c)
              .map(Outcome::field)
              .orElseGet(
                  () ->
                      Representation.ofMeans(
                          setup,
                          Arrays.stream(c.densities())
                              .map(ComplexVector::of)
                              .reduce(Entries::plus)
                              .orElseThrow()));
    }
    if (points.length > 0) {
      quantities.add(Quantity.atPoints("values", field.valuesAt(points), points.length));
    }
    if (points.length > 0 && gradients) {
      quantities.add(Quantity.atPoints("gradients", field.gradientsAt(points), points.length));
    }
    return quantities;
  }
}
