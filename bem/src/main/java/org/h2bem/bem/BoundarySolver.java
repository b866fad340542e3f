package org.h2bem.bem;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.problem.CapacitanceProblem;
import org.h2bem.bem.internal.problem.DirichletProblem;
import org.h2bem.bem.internal.problem.Formulation;
import org.h2bem.bem.internal.problem.MaxwellProblem;
import org.h2bem.bem.internal.problem.Mirror;
import org.h2bem.bem.internal.problem.MixedProblem;
import org.h2bem.bem.internal.problem.NeumannProblem;
import org.h2bem.bem.internal.problem.Setup;
import org.h2bem.bem.internal.problem.Solve;
import org.h2bem.bem.internal.problem.Survey;
import org.h2bem.bem.internal.problem.Wave;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;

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
  private final List<Mirror.Plane> planes;

  /** Where the solution is sought. The normals point to the exterior. */
  public enum Side {
    /** Inside a closed surface. */
    INTERIOR,
    /** Outside, where the solution decays. */
    EXTERIOR
  }

  BoundarySolver(Setup setup) {
    this(setup, List.of());
  }

  private BoundarySolver(Setup setup, List<Mirror.Plane> planes) {
    this.setup = setup;
    this.planes = planes;
  }

  /**
   * With operators and potentials to this tolerance, factors to 1e-2, and the residual 1e-8. Spaces
   * on the curved surface give the degree, as {@link #withDegree} does.
   *
   * @throws IllegalArgumentException if the two spaces mean two degrees, or leave out functions
   */
  public static BoundarySolver on(Galerkin galerkin, Tolerance tolerance) {
    return new BoundarySolver(
        new Setup(
            galerkin.assembler(),
            galerkin.solverDegree(),
            tolerance,
            Tolerance.of(1e-2),
            Tolerance.of(1e-8),
            null));
  }

  /** The same with another tolerance for the preconditioner, and another goal for the residual. */
  public BoundarySolver with(Tolerance factor, Tolerance residual) {
    return new BoundarySolver(setup.with(setup.degree(), factor, residual), planes);
  }

  /**
   * The same on the curved surface, with densities of a degree from 0 to 8 and continuous functions
   * of one more. Without it, they are constants and hats on the flat triangles.
   */
  public BoundarySolver withDegree(int degree) {
    Space.discontinuous(mesh(), degree);
    return new BoundarySolver(setup.with(degree, setup.factor(), setup.residual()), planes);
  }

  /**
   * The same beside an infinite plane across the axis 0, 1 or 2, on which the solution vanishes, or
   * if it is hard the normal derivative. The body may rest on it. Each axis may have one. For
   * scalar kernels that depend only on the distance.
   */
  public BoundarySolver withPlane(int axis, double position, boolean hard) {
    if (planes.stream().anyMatch(plane -> plane.axis() == axis)) {
      throw new IllegalArgumentException(
          "two planes lie across x" + (axis + 1) + "; planes must stand at right angles");
    }
    return new BoundarySolver(
        setup,
        Stream.concat(planes.stream(), Stream.of(new Mirror.Plane(axis, position, hard))).toList());
  }

  /** On the body, or on it and its images. A refinement's first look only poses the problem. */
  private Solve solve(BiFunction<Setup, @Nullable Mirror, Formulation> problem) {
    Mirror mirror = Mirror.of(setup, planes);
    if (mirror != null && setup.survey() != null) {
      setup.survey().noteImages(mirror.whole().mesh());
    }
    Solve solve =
        new Solve(
            mirror == null
                ? problem.apply(setup, null)
                : mirror.halved(problem.apply(mirror.whole(), mirror)));
    if (setup.survey() == null || !setup.survey().isFirstLook()) {
      solve.outcome();
    }
    return solve;
  }

  private BoundarySolution solve(
      Kernel kernel, BiFunction<Setup, @Nullable Mirror, Formulation> problem) {
    if (!planes.isEmpty()
        && (kernel.dimension() > 1 || !new KernelProfile(kernel, setup.panels()).isRadial())) {
      throw new IllegalArgumentException(
          "a plane needs a scalar kernel that depends only on the distance, as laplace, yukawa and acoustic do");
    }
    return new BoundarySolution(solve(problem));
  }

  private ComplexVector coefficients(Kernel kernel, ComplexVector means, @Nullable Mirror mirror) {
    ComplexVector own = setup.constant(kernel, means);
    return mirror == null ? own : mirror.whole().constant(kernel, mirror.extended(means));
  }

  private ComplexVector coefficients(
      Kernel kernel, Field data, boolean derivative, @Nullable Mirror mirror) {
    return mirror == null
        ? setup.projected(kernel, data, derivative)
        : mirror.whole().projected(kernel, mirror.extended(data), derivative);
  }

  private static Map<String, Field> extended(Map<String, Field> data, @Nullable Mirror mirror) {
    Map<String, Field> all = new TreeMap<>(data);
    all.replaceAll((part, field) -> mirror == null ? field : mirror.extended(field));
    return all;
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
    Survey survey = setup.survey();
    if (survey != null && mesh().provenance().model() != null) {
      throw new IllegalArgumentException(
          "data for each triangle belongs to one mesh, but an accuracy meshes a CAD file anew; give a formula, or convert the file to a mesh first");
    }
    return survey == null
        ? data
        : Entries.map(
            data,
            part ->
                IntStream.range(0, dimension * survey.parents().length)
                    .mapToDouble(
                        k -> part[dimension * survey.parents()[k / dimension] + k % dimension])
                    .toArray());
  }

  /** The capacitance matrix of the mesh's parts. Open sheets work. */
  public Capacitance capacitance() {
    return capacitance(Map.of());
  }

  /**
   * The same where some closed parts are regions with a relative permittivity, and the rest of
   * space has 1. The densities hold free and bound charge. For Gmsh's volumes, and for regions that
   * share faces, read the mesh {@linkplain org.h2bem.mesh.MeshReader#withRegions with them}.
   */
  public Capacitance capacitance(Map<String, Double> dielectrics) {
    return capacitance(dielectrics, Set.of(), null);
  }

  /**
   * The same with floating conductors, which have no net charge and leave the matrix. With an
   * applied potential, or null, the one density and the values are those for the other conductors
   * at 0. {@link Answer} has the further results.
   */
  public Capacitance capacitance(
      Map<String, Double> dielectrics, Set<String> floating, @Nullable Field applied) {
    return new Capacitance(
        solve(
            new CapacitanceProblem(new TreeMap<>(dielectrics), new TreeSet<>(floating), applied)
                ::pose));
  }

  /** For the values on the surface. The density is that of the single layer. */
  public BoundarySolution dirichlet(Kernel kernel, Side side, ComplexVector values) {
    return solve(
        kernel,
        (on, mirror) ->
            DirichletProblem.pose(on, kernel, side, coefficients(kernel, values, mirror)));
  }

  /** The same for values that vary within the triangles, as degrees above 0 need them. */
  public BoundarySolution dirichletOf(Kernel kernel, Side side, Field values) {
    return solve(
        kernel,
        (on, mirror) ->
            DirichletProblem.pose(on, kernel, side, coefficients(kernel, values, false, mirror)));
  }

  /** As below, with the mean 0 where the solution is fixed only up to a constant. */
  public BoundarySolution neumann(Kernel kernel, Side side, ComplexVector derivatives) {
    return neumann(kernel, side, derivatives, ComplexVector.of(new double[derivatives.size()]));
  }

  /**
   * For the derivatives along the normals, or with stokes and elasticity the tractions. The density
   * is the solution on the surface, or its jump across an open sheet. For Laplace's kernel, the
   * data must sum to zero around each bounded region, and the solution then gets the reference's
   * mean there.
   */
  public BoundarySolution neumann(
      Kernel kernel, Side side, ComplexVector derivatives, ComplexVector reference) {
    return solve(
        kernel,
        (on, mirror) ->
            NeumannProblem.pose(
                on,
                kernel,
                side,
                coefficients(kernel, derivatives, mirror),
                coefficients(kernel, reference, mirror)));
  }

  /** The same for derivatives that vary within the triangles, with the mean 0 where it is free. */
  public BoundarySolution neumannOf(Kernel kernel, Side side, Field derivatives) {
    return solve(
        kernel,
        (on, mirror) -> {
          ComplexVector data = coefficients(kernel, derivatives, false, mirror);
          return NeumannProblem.pose(
              on, kernel, side, data, ComplexVector.of(new double[data.size()]));
        });
  }

  /** The same with the derivatives and the means of a known solution. */
  public BoundarySolution neumannLike(Kernel kernel, Side side, Field solution) {
    return solve(
        kernel,
        (on, mirror) ->
            NeumannProblem.pose(
                on,
                kernel,
                side,
                coefficients(kernel, solution, true, mirror),
                coefficients(kernel, solution, false, mirror)));
  }

  /**
   * With the values or the normal derivatives on each part, by its name. The density is the normal
   * derivative.
   */
  public BoundarySolution mixed(
      Kernel kernel, Side side, Map<String, Field> dirichlet, Map<String, Field> neumann) {
    return mixed(kernel, side, dirichlet, neumann, Map.of());
  }

  /** The same where some Neumann parts have ∂u/∂n + Au given, with a constant A each. */
  public BoundarySolution mixed(
      Kernel kernel,
      Side side,
      Map<String, Field> dirichlet,
      Map<String, Field> neumann,
      Map<String, Field> robin) {
    return solve(
        kernel,
        (on, mirror) ->
            MixedProblem.pose(
                on,
                kernel,
                side,
                new MixedProblem.Conditions(
                    extended(dirichlet, mirror), extended(neumann, mirror), new TreeMap<>(robin))));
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
    return scatter(Scene.of(k, damping).along(direction));
  }

  /**
   * The same for walls with ∂u/∂n + ikB u = 0 and the admittance B = real + i · imag. Hard ones
   * have B = 0, and may be open. The density is the total field, or its jump across a screen.
   */
  public BoundarySolution scatter(
      double k, double damping, Vector3dc direction, double real, double imag) {
    return scatter(Scene.of(k, damping).along(direction).walls("", real, imag));
  }

  /**
   * The scattered wave of any scene: the total field less the incident one and its reflection in a
   * plane. Where the parts differ, the density is the total field.
   */
  public BoundarySolution scatter(Scene scene) {
    return new BoundarySolution(solve(scene.problem()::pose));
  }

  /**
   * The electric field that perfect conductors scatter, closed or open. The density is the surface
   * current, with the impedance of space as 1. A plane conducts too, or if it is hard is a magnetic
   * wall.
   */
  public BoundarySolution maxwell(Scene scene) {
    Wave wave = scene.electric();
    return new BoundarySolution(solve((on, mirror) -> MaxwellProblem.pose(on, wave, mirror)));
  }
}
