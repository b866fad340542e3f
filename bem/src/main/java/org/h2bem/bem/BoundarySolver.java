package org.h2bem.bem;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.KernelLaw;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.solve.Entries;
import org.h2bem.bem.internal.solve.NullSpace;
import org.h2bem.bem.internal.solve.Regions;
import org.h2bem.bem.internal.solve.Resonance;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * Solves boundary problems by integral equations. Immutable. G, K and M are the single layer, the
 * double layer and the mass matrix; S and D are the potentials of the layers. Data has one value
 * for each triangle, or d for a d × d kernel, and the kernel should be the equation's fundamental
 * solution.
 *
 * <p>A mesh or data that does not suit the problem gives an {@link IllegalArgumentException}, and a
 * solve that does not converge an {@link ArithmeticException}.
 */
public final class BoundarySolver {
  /** The share of the diagonal that makes the preconditioner of a singular operator regular. */
  private static final double SHIFT = 0.01;

  /** A gain this far above the usual one is a resonance. */
  private static final double RESONANT = 10;

  private final Galerkin galerkin;
  private final Mesh mesh;
  private final Accuracy accuracy;

  /** Where the solution is sought. The normals point to the exterior. */
  public enum Side {
    /** Inside a closed surface. */
    INTERIOR,
    /** Outside, where the solution decays. */
    EXTERIOR
  }

  record Accuracy(Tolerance assembly, Tolerance factor, Tolerance residual) {
    Accuracy tightened(double by) {
      return new Accuracy(Tolerance.of(Math.max(1e-12, by * assembly.value())), factor, residual);
    }
  }

  private BoundarySolver(Galerkin galerkin, Accuracy accuracy) {
    this.galerkin = galerkin;
    this.accuracy = accuracy;
    mesh = galerkin.mesh();
  }

  /** With operators and potentials to this tolerance, factors to 1e-2, and the residual 1e-8. */
  public static BoundarySolver on(Galerkin galerkin, Tolerance tolerance) {
    return new BoundarySolver(
        galerkin, new Accuracy(tolerance, Tolerance.of(1e-2), Tolerance.of(1e-8)));
  }

  /** The same with another tolerance for the preconditioner, and another goal for the residual. */
  public BoundarySolver with(Tolerance factor, Tolerance residual) {
    return new BoundarySolver(galerkin, new Accuracy(accuracy.assembly, factor, residual));
  }

  /** The capacitance matrix of the mesh's parts, from G σ = M·1 on each. Open sheets work. */
  public Capacitance capacitance() {
    requireSurface(false);
    int parts = mesh.partNames().size();
    noteTouchingParts();
    double[][] areas = new double[parts][mesh.triangleCount()];
    IntStream.range(0, mesh.triangleCount()).forEach(t -> areas[mesh.part(t)][t] = mesh.area(t));
    Equation equation = new Equation(galerkin, accuracy);
    Equation.Solved solved =
        equation.solve(
            equation.assemble(Layer.SINGLE, Kernels.laplace()),
            Arrays.stream(areas).map(ComplexVector::of).toArray(ComplexVector[]::new));
    double[][] densities =
        Arrays.stream(solved.x()).map(ComplexVector::real).toArray(double[][]::new);
    double[][] matrix = new double[parts][parts];
    for (int k = 0; k < parts; k++) {
      for (int t = 0; t < mesh.triangleCount(); t++) {
        matrix[mesh.part(t)][k] += areas[mesh.part(t)][t] * densities[k][t];
      }
    }
    return new Capacitance(mesh.partNames(), matrix, densities, solved.statistics());
  }

  /** u = S σ with G σ = M f, for the values f on the surface. The density is σ. */
  public BoundarySolution dirichlet(Kernel kernel, Side side, ComplexVector values) {
    double[] areas = requireData(kernel, values);
    requireSurface(side == Side.INTERIOR);
    KernelLaw law = new KernelLaw(kernel, galerkin.panels());
    KernelProfile profile = new KernelProfile(kernel, galerkin.panels());
    noteEquation(kernel, law, profile);
    double compressibility = law.compressibility();
    List<int[]> bodies = compressibility < 1 ? new Regions(mesh).closedComponents() : List.of();
    // A nearly incompressible solid has a nearly singular G, which magnifies all errors.
    Accuracy needed =
        bodies.isEmpty() || compressibility == 0
            ? accuracy
            : accuracy.tightened(Math.min(1, 10 * compressibility));
    Equation equation = new Equation(galerkin, needed);
    H2Matrix g = equation.assemble(Layer.SINGLE, kernel);
    NullSpace nulls =
        compressibility == 0 && !kernel.isComplex()
            ? NullSpace.of(mesh, bodies, true)
            : NullSpace.NONE;
    ComplexVector data =
        nulls.projected(values, areas, "the flow through a closed surface must sum to zero");
    H2Matrix regular = g;
    if (nulls.vectors().length > 0) {
      // A diagonal entry is about 3 area^1.5 · r g(r).
      double size = Math.sqrt(areas[0]);
      double coefficient = 3 * size * profile.sizeAt(size);
      regular =
          g.plusDiagonal(
              Arrays.stream(areas)
                  .map(area -> SHIFT * coefficient * Math.pow(area, 1.5))
                  .toArray());
      nulls = nulls.scaled(Math.sqrt(coefficient * radius()));
    }
    Equation.Solved solved = equation.solve(g, nulls, regular, Entries.weighted(data, areas));
    double k = kernel.dimension() == 1 ? profile.waveNumber() : 0;
    boolean resonant =
        k > 0
            && Regions.enclosesVolume(mesh)
            && isResonant(
                Resonance.gain(mesh, areas, k, solved.factors())
                    * coefficient(kernel, profile).abs()
                    / (k + 2 / radius()),
                side);
    ComplexVector density = solved.x()[0];
    return new BoundarySolution(
        new BoundarySolution.Representation(galerkin, kernel, needed.assembly, density, null, side),
        density,
        solved.statistics(),
        resonant);
  }

  /** As below, with the mean 0 where the solution is fixed only up to a constant. */
  public BoundarySolution neumann(Kernel kernel, Side side, ComplexVector derivatives) {
    return neumann(kernel, side, derivatives, ComplexVector.of(new double[derivatives.size()]));
  }

  /**
   * u = ±(S g − D u) with (K ± M/2) u = G g, inside and outside, for the derivatives g along the
   * normals. The density is u on the surface. For Laplace's kernel, g must sum to zero around each
   * bounded region, and u then gets the reference's mean there.
   */
  public BoundarySolution neumann(
      Kernel kernel, Side side, ComplexVector derivatives, ComplexVector reference) {
    double[] areas = requireData(kernel, derivatives);
    requireData(kernel, reference);
    requireSurface(true);
    KernelProfile profile = new KernelProfile(kernel, galerkin.panels());
    Complex c = coefficient(kernel, profile);
    // The equation is divided by the phase of a complex c, so that its jump is real.
    Complex phase = c.im() == 0 ? Complex.ONE : c.conjugate().times(1 / c.abs());
    double jump = (side == Side.INTERIOR ? 1 : -1) * c.times(phase).re();
    if (kernel.dimension() > 1 || jump == 0) {
      throw new IllegalArgumentException(
          "the Neumann problem needs a scalar kernel that is c/r near r = 0, as laplace, yukawa and acoustic are");
    }
    KernelLaw law = new KernelLaw(kernel, galerkin.panels());
    noteEquation(kernel, law, profile);
    boolean laplace = law.freeSpace().filter(KernelLaw.FreeSpace::isLaplace).isPresent();
    List<int[]> regions = new Regions(mesh).bounded(side == Side.INTERIOR);
    NullSpace nulls = laplace ? NullSpace.of(mesh, regions, false) : NullSpace.NONE;
    ComplexVector data =
        nulls.projected(
            derivatives, areas, "Neumann data must sum to zero around a bounded region");
    nulls = nulls.scaled(Math.sqrt(Math.abs(jump)));
    Equation equation = new Equation(galerkin, accuracy);
    ComplexVector right =
        Entries.plus(
            Entries.times(
                equation.assemble(Layer.SINGLE, kernel).apply(data), phase.re(), phase.im()),
            nulls.image(reference));
    H2Matrix a =
        equation
            .assemble(Integrand.of(kernel, Complex.ZERO, phase))
            .plusDiagonal(Entries.scaled(areas, jump / 2));
    Equation.Solved solved =
        equation.solve(
            a,
            nulls,
            nulls.vectors().length == 0 ? a : a.plusDiagonal(Entries.scaled(areas, SHIFT * jump)),
            right);
    boolean resonant =
        !laplace
            && (profile.waveNumber() > 0 || !regions.isEmpty())
            && isResonant(
                Resonance.gain(mesh, areas, profile.waveNumber(), solved.factors())
                    * Math.abs(jump)
                    / 2,
                side);
    ComplexVector trace = solved.x()[0];
    return new BoundarySolution(
        new BoundarySolution.Representation(
            galerkin,
            kernel,
            accuracy.assembly,
            Entries.times(data, phase.re() / jump, phase.im() / jump),
            Entries.times(trace, -phase.re() / jump, -phase.im() / jump),
            side),
        trace,
        solved.statistics(),
        resonant);
  }

  /**
   * The wave that a sound-soft body scatters from exp(ik d·x): u = D φ − iη S φ with (M/2 + K −
   * iηG) φ = −M u_in, which has no spurious resonances. The density is φ. An open surface takes u =
   * S φ.
   *
   * @param k the wave number's real part, which is positive
   * @param damping its imaginary part, which is not negative
   * @param direction d, of any length
   */
  public BoundarySolution scatter(double k, double damping, Vector3dc direction) {
    if (!(k > 0 && damping >= 0) || !(direction.length() > 0) || !direction.isFinite()) {
      throw new IllegalArgumentException(
          "scattering needs a direction that is not zero, and a k with a positive real part and no negative imaginary part");
    }
    Kernel kernel = Kernels.acoustic(k, damping);
    Vector3d d = direction.normalize(new Vector3d());
    ComplexVector incident =
        Field.of(
                "-exp(i*k*(a*x1 + b*x2 + c*x3))",
                Map.of("k", k, "k.imag", damping, "a", d.x, "b", d.y, "c", d.z))
            .means(mesh);
    if (mesh.enclosureFault().isPresent()) {
      if (Regions.enclosesVolume(mesh)) {
        galerkin.notice(
            "the surface is not closed, so the single layer alone is used, which has spurious resonances, since a part of it encloses a volume");
      }
      return dirichlet(kernel, Side.EXTERIOR, incident);
    }
    requireSurface(true);
    new Regions(mesh).bounded(true);
    double eta = Math.max(k, 1 / radius());
    double[] areas = galerkin.areas(1);
    Equation equation = new Equation(galerkin, accuracy);
    H2Matrix a =
        equation
            .assemble(Integrand.of(kernel, new Complex(0, -eta), Complex.ONE))
            .plusDiagonal(Entries.scaled(areas, 0.5));
    Equation.Solved solved = equation.solve(a, Entries.weighted(incident, areas));
    ComplexVector density = solved.x()[0];
    return new BoundarySolution(
        new BoundarySolution.Representation(
            galerkin,
            kernel,
            accuracy.assembly,
            Entries.times(density, 0, -eta),
            density,
            Side.EXTERIOR),
        density,
        solved.statistics(),
        false);
  }

  /** c, if a scalar kernel is c/(4πr) near r = 0. */
  private static Complex coefficient(Kernel kernel, KernelProfile profile) {
    int[] channel = Channels.of(kernel).ofComponent();
    double[] parts = profile.laplaceCoefficients();
    return new Complex(parts[channel[0]], kernel.isComplex() ? parts[channel[1]] : 0);
  }

  private void noteEquation(Kernel kernel, KernelLaw law, KernelProfile profile) {
    if (kernel.dimension() > 1 || law.freeSpace().isPresent()) {
      return;
    }
    Optional<Complex> lambda =
        coefficient(kernel, profile).isZero()
            ? Optional.empty()
            : law.eigenvalue(profile.rateAt(radius()));
    if (lambda.isEmpty()) {
      galerkin.notice(
          "this kernel is no fundamental solution of Laplace's, Yukawa's or Helmholtz's equation, so the result solves the integral equation, but none of those");
    } else if (!kernel.isComplex() && lambda.get().re() * radius() * radius() < -1e-4) {
      galerkin.notice(
          "this real kernel gives a standing wave; the kernel acoustic gives one that radiates");
    }
  }

  private boolean isResonant(double gain, Side side) {
    if (gain > RESONANT) {
      galerkin.notice(
          String.format(
              Locale.ROOT,
              "the equation is close to a%s resonance, which magnifies all errors about %.0f times; change k a little%s",
              side == Side.EXTERIOR ? " spurious" : "",
              gain,
              side == Side.EXTERIOR ? ", or use scattering, which has none" : ""));
    }
    return gain > RESONANT;
  }

  /** That of a sphere with the mesh's area. */
  private double radius() {
    return Math.sqrt(Arrays.stream(galerkin.areas(1)).sum() / (4 * Math.PI));
  }

  private double[] requireData(Kernel kernel, ComplexVector data) {
    double[] areas = galerkin.areas(kernel.dimension());
    if (data.size() != areas.length) {
      throw new IllegalArgumentException(
          "the data has "
              + data.size()
              + " values, but "
              + mesh.triangleCount()
              + " triangles need "
              + (kernel.dimension() == 1 ? "one" : kernel.dimension())
              + " each with this kernel");
    }
    return areas;
  }

  private void requireSurface(boolean closed) {
    Optional<String> fault = closed ? mesh.enclosureFault() : Optional.empty();
    if (fault.isPresent()) {
      throw new IllegalArgumentException(
          "this problem needs a closed surface with an inside, and this one is open or has none: "
              + fault.get());
    }
    long crossings = mesh.crossingPairs();
    if (crossings > 0) {
      throw new IllegalArgumentException(
          "the surface crosses itself in "
              + crossings
              + " pairs of triangles, so it bounds no domain; unite its parts first");
    }
  }

  private void noteTouchingParts() {
    int[] owner = new int[mesh.vertexCount()];
    for (int k = 0; k < 3 * mesh.triangleCount(); k++) {
      int vertex = mesh.corner(k / 3, k % 3);
      if (owner[vertex] != 0 && owner[vertex] != mesh.part(k / 3) + 1) {
        galerkin.notice(
            "some parts touch, so their entries grow without bound under refinement; the sum of all entries does not");
        return;
      }
      owner[vertex] = mesh.part(k / 3) + 1;
    }
  }
}
