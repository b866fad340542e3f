package org.h2bem.bem;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.problem.FarField;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.internal.Internal;
import org.joml.Vector3d;

/** A solved boundary problem. For a real problem, all imaginary parts are zero. */
public final class BoundarySolution implements Solved {
  private final Outcome outcome;

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public BoundarySolution(Outcome outcome) {
    this.outcome = outcome;
  }

  /**
   * Not API.
   *
   * @hidden
   */
  @Internal
  public Outcome outcome() {
    return outcome;
  }

  /**
   * What was solved for, as its mean on each triangle; {@link BoundarySolver} says what that is.
   */
  public ComplexVector density() {
    return outcome.density().means();
  }

  /** Of a mixed problem, the solution's mean on each triangle. */
  public Optional<ComplexVector> surfaceValues() {
    return Optional.ofNullable(outcome.trace()).map(Density::means);
  }

  /** The density's integral, for each component: a charge, or a force. */
  public ComplexVector total() {
    return outcome.total();
  }

  /** The same for each of the mesh's parts in turn. */
  public ComplexVector partTotals() {
    return outcome.partTotals();
  }

  @Override
  public SolveStatistics statistics() {
    return outcome.statistics();
  }

  /** Whether the equation is so close to a resonance that the solution cannot be trusted. */
  public boolean isResonant() {
    return outcome.resonant();
  }

  /** The solution at points. A notice tells of those at which the representation does not hold. */
  public ComplexVector valuesAt(double[][] points) {
    return outcome.field().valuesAt(points);
  }

  /** For each point and each component, the solution's three derivatives. */
  public ComplexVector gradientsAt(double[][] points) {
    return outcome.field().gradientsAt(points);
  }

  /**
   * For each point, whether it lies on the problem's side of a closed surface. An open one has only
   * that.
   */
  public boolean[] contains(double[][] points) {
    return outcome.field().contains(points);
  }

  /**
   * The far field of a wave: the solution is exp(ikR)/R times this at the distance R in a
   * direction.
   *
   * @param k the kernel's wave number
   * @throws IllegalArgumentException unless the kernel is a multiple of exp(ikr)/r with this k, and
   *     the directions are not zero
   */
  public ComplexVector farField(double k, double[][] directions) {
    FarField far = outcome.field().farField(k);
    ComplexVector values = ComplexVector.of(new double[directions.length]);
    for (int p = 0; p < directions.length; p++) {
      Vector3d unit =
          directions[p].length == 3
              ? new Vector3d(directions[p]).normalize()
              : new Vector3d(Double.NaN);
      if (!unit.isFinite()) {
        throw new IllegalArgumentException(
            "a direction needs three numbers that are not all zero; got "
                + Arrays.toString(directions[p]));
      }
      Complex value = far.at(unit);
      values.real()[p] = value.re();
      values.imag()[p] = value.im();
    }
    return values;
  }

  /**
   * If an undamped plane wave was scattered: the integral of the far field's squared modulus over
   * all directions.
   */
  public OptionalDouble crossSection() {
    return outcome.crossSection();
  }
}
