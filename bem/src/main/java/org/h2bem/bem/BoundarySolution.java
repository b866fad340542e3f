package org.h2bem.bem;

import java.util.Optional;
import java.util.OptionalDouble;
import org.h2bem.bem.internal.geometry.Bend;
import org.h2bem.bem.internal.problem.Mirror;
import org.h2bem.bem.internal.problem.Solve;
import org.h2bem.bem.internal.problem.Wave;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.Internal;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/** A solved boundary problem. For a real problem, all imaginary parts are zero. */
public final class BoundarySolution implements Solved {
  private final Solve solve;

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public BoundarySolution(Solve solve) {
    this.solve = solve;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  @Override
  public Solve solve() {
    return solve;
  }

  /**
   * What was solved for, as its mean on each triangle; {@link BoundarySolver} says what that is.
   */
  public ComplexVector density() {
    return solve.outcome().density().means();
  }

  /** The density with its polynomials. */
  public SurfaceFunction function() {
    return new SurfaceFunction(solve.outcome().mesh(), solve.outcome().density());
  }

  /** Of a mixed problem, the solution on the surface. */
  public Optional<SurfaceFunction> trace() {
    return Optional.ofNullable(solve.outcome().trace())
        .map(trace -> new SurfaceFunction(solve.outcome().mesh(), trace));
  }

  /** Whether the kernel or the data is complex. */
  public boolean isComplex() {
    return solve.outcome().field().kernel().isComplex()
        || function().isComplex()
        || trace().filter(SurfaceFunction::isComplex).isPresent();
  }

  /** k, if the solution is an undamped wave outside the surface, and so has a far field. */
  public OptionalDouble radiatedWaveNumber() {
    return solve.outcome().field().radiatedWaveNumber();
  }

  /** What was scattered, with its reflections in the planes. */
  public Optional<Field> incident() {
    return Optional.ofNullable(solve.outcome().wave()).map(Wave::field);
  }

  /** That of the incident plane wave, or else x₃. */
  public Vector3dc direction() {
    return Optional.ofNullable(solve.outcome().wave())
        .map(Wave::direction)
        .orElse(new Vector3d(0, 0, 1));
  }

  /** Whether a point lies behind one of the planes. */
  public boolean isBehindPlane(double[] point) {
    Mirror mirror = solve.outcome().field().rest().mirror();
    return mirror != null && mirror.isBehind(point);
  }

  /**
   * About how far, relative to its size, a curved mesh is off the smooth body that it stands for,
   * by its kinks; empty for an exact surface.
   */
  public OptionalDouble geometryError(Mesh given) {
    return solve.outcome().density().panels().isCurved()
            && given.provenance().model() == null
            && Surfaces.order(given) > 1
        ? OptionalDouble.of(Bend.geometryError(given))
        : OptionalDouble.empty();
  }

  /** Of a mixed problem, the solution's mean on each triangle. */
  public Optional<ComplexVector> surfaceValues() {
    return Optional.ofNullable(solve.outcome().trace()).map(Density::means);
  }

  /** The density's integral, for each component: a charge, or a force. */
  public ComplexVector total() {
    return solve.outcome().total();
  }

  /** The same for each of the mesh's parts in turn. */
  public ComplexVector partTotals() {
    return solve.outcome().partTotals();
  }

  /** Whether the equation is so close to a resonance that the solution cannot be trusted. */
  public boolean isResonant() {
    return solve.outcome().resonant();
  }

  /** The solution at points. A notice tells of those at which the representation does not hold. */
  public ComplexVector valuesAt(double[][] points) {
    return solve.outcome().field().valuesAt(points);
  }

  /**
   * The solution to a tolerance of its own, as for a picture, at points that it {@link #contains}.
   */
  public ComplexVector valuesAt(double[][] points, Tolerance eps) {
    return solve.outcome().field().valuesAt(points, eps);
  }

  /** For each point and each component, the solution's three derivatives. */
  public ComplexVector gradientsAt(double[][] points) {
    return solve.outcome().field().gradientsAt(points);
  }

  /**
   * For each point, whether it lies on the problem's side of a closed surface. An open one has only
   * that.
   */
  public boolean[] contains(double[][] points) {
    return solve.outcome().field().contains(points);
  }

  /**
   * The far field of a wave: the solution is exp(ikR)/R times this at the distance R in a
   * direction. An electric one has three components for each.
   *
   * @param k the kernel's wave number
   * @throws IllegalArgumentException unless the kernel is a multiple of exp(ikr)/r with this k, and
   *     the directions are not zero
   */
  public ComplexVector farField(double k, double[][] directions) {
    return solve.outcome().field().farField(k).along(directions);
  }

  /**
   * If an undamped plane wave was scattered: the integral of the far field's squared modulus over
   * all directions.
   */
  public OptionalDouble crossSection() {
    return solve.outcome().crossSection();
  }

  /**
   * If an undamped, electric plane wave was scattered: 4π times the far field's squared modulus
   * against its direction.
   */
  public OptionalDouble radarCrossSection() {
    return solve.outcome().radarCrossSection();
  }

  /** Of an electric plane wave, the unit vector of its field. */
  public Optional<ComplexVector> polarisation() {
    return Optional.ofNullable(solve.outcome().wave()).map(Wave::polarisation);
  }
}
