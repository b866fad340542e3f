package org.h2bem.bem;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.problem.ScatteringProblem;
import org.h2bem.bem.internal.problem.Wave;
import org.h2bem.core.ComplexVector;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * An incident wave, and what it meets. Immutable. All parts are sound-soft at first.
 *
 * <pre>{@code
 * solver.scatter(Scene.of(8, 0).from(source).walls("skin", 0, 0).walls("ear", 0.4, 0));
 * }</pre>
 */
public final class Scene {
  private final Wave wave;

  /** By part, and under "" for all others; empty for soft ones. */
  private final Map<String, Optional<Complex>> walls;

  private final Map<String, ScatteringProblem.Fluid> fluids;

  private Scene(
      Wave wave,
      Map<String, Optional<Complex>> walls,
      Map<String, ScatteringProblem.Fluid> fluids) {
    this.wave = wave;
    this.walls = walls;
    this.fluids = fluids;
  }

  /**
   * A plane wave along x₃, with the wave number k + i · damping, where k &gt; 0 and damping ≥ 0.
   */
  public static Scene of(double k, double damping) {
    return new Scene(
        new Wave(k, damping, new Vector3d(0, 0, 1), null, Wave.Kind.PLANE, null),
        Map.of(),
        Map.of());
  }

  /** The same with a plane wave along a direction of any length. */
  public Scene along(Vector3dc direction) {
    return new Scene(
        new Wave(wave.k(), wave.damping(), direction, null, Wave.Kind.PLANE, wave.polarisation()),
        walls,
        fluids);
  }

  /**
   * The same with the electric field of the plane wave, for {@link BoundarySolver#maxwell}. Its
   * part across the direction is taken, and scaled to the length 1. A complex one is elliptic.
   */
  public Scene polarised(ComplexVector field) {
    if (field.size() != 3) {
      throw new IllegalArgumentException(
          "a polarisation has three components; got " + field.size());
    }
    return new Scene(
        new Wave(wave.k(), wave.damping(), wave.direction(), wave.given(), wave.kind(), field),
        walls,
        fluids);
  }

  /**
   * The same with any incident field that solves the equation in and near the bodies, such as a
   * point source's.
   */
  public Scene from(Field incident) {
    return new Scene(
        new Wave(
            wave.k(),
            wave.damping(),
            wave.direction(),
            incident,
            Wave.Kind.OTHER,
            wave.polarisation()),
        walls,
        fluids);
  }

  /**
   * The same with ∂u/∂n + ikB u = 0 and B = real + i · imag on a part, or for "" on all that are
   * not named. Hard walls have B = 0.
   */
  public Scene walls(String part, double real, double imag) {
    if (!Double.isFinite(real) || !Double.isFinite(imag)) {
      throw new IllegalArgumentException("the admittance must be finite");
    }
    return new Scene(wave, with(walls, part, Optional.of(new Complex(real, imag))), fluids);
  }

  /** The same with u = 0 on a part. */
  public Scene soft(String part) {
    return new Scene(wave, with(walls, part, Optional.empty()), fluids);
  }

  /**
   * The same with a closed part or a region as a fluid, whose speed of sound and density are
   * relative to those outside.
   */
  public Scene medium(String name, double speed, double speedImag, double density) {
    if (!(speed > 0
        && speed < 1e8
        && speedImag <= 0
        && speedImag > -1e8
        && density >= 1e-8
        && density <= 1e8)) {
      throw new IllegalArgumentException(
          "the medium '"
              + name
              + "' needs a density from 1e-8 to 1e8, and a speed with a positive real part, and an imaginary part that is negative for losses, or 0");
    }
    return new Scene(
        wave,
        walls,
        with(fluids, name, new ScatteringProblem.Fluid(new Complex(speed, speedImag), density)));
  }

  private static <V> Map<String, V> with(Map<String, V> known, String name, V value) {
    Map<String, V> all = new TreeMap<>(known);
    all.put(name, value);
    return all;
  }

  Wave electric() {
    if (!walls.isEmpty() || !fluids.isEmpty()) {
      throw new IllegalArgumentException(
          "Maxwell's problem has perfect conductors alone, and no walls or media");
    }
    return wave.electric();
  }

  ScatteringProblem problem() {
    if (wave.polarisation() != null) {
      throw new IllegalArgumentException("sound has no polarisation");
    }
    return new ScatteringProblem(wave, walls, fluids);
  }
}
