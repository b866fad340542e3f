package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;
import org.joml.Vector3d;

/** Checks of the fields that a problem is given. */
public final class Fields {
  /** How far a field may miss its equation, relative to its terms, before that is told. */
  private static final double SLACK = 1e-3;

  private static final int PLACES = 24;

  private Fields() {}

  public static Complex constant(Field field, String what) {
    ComplexVector values = field.at(new double[][] {{0.31, 0.47, 0.59}, {-1.7, 2.3, -0.11}});
    if (values.size() != 2
        || values.real()[0] != values.real()[1]
        || values.imag()[0] != values.imag()[1]) {
      throw new IllegalArgumentException(
          what + " must be one number, which does not depend on the place");
    }
    return new Complex(values.real()[0], values.imag()[0]);
  }

  /** Some points of the surface. */
  static double[][] samples(Panels panels) {
    return IntStream.range(0, PLACES)
        .mapToObj(k -> panels.absolute(panels.middle((int) (k * 0.6180339887 % 1 * panels.size()))))
        .toArray(double[][]::new);
  }

  /** Says so if Δf + k²f is not 0 on the surface, or if f has a source inside a body. */
  static void checkIncident(Setup setup, Field field, Kernel kernel, Complex k, String what) {
    if (field.dimension() != 1) {
      throw new IllegalArgumentException(what + " must have one component");
    }
    Panels panels = setup.panels();
    double rate = k.abs() + 1 / panels.radius();
    double h = 3e-4 / rate;
    double[][] at = samples(panels);
    ComplexVector middle = field.at(at);
    ComplexVector sum = Entries.times(middle, k.times(k));
    double terms = rate * rate * largest(middle);
    for (int axis = 0; axis < 3; axis++) {
      ComplexVector second =
          Entries.times(
              Entries.plus(
                  Entries.minus(field.at(moved(at, axis, h)), middle),
                  Entries.minus(field.at(moved(at, axis, -h)), middle)),
              new Complex(1 / (h * h), 0));
      sum = Entries.plus(sum, second);
      terms += largest(second);
    }
    if (largest(sum) > SLACK * terms) {
      setup
          .assembler()
          .notice(
              what
                  + " does not solve the equation near the body, so the result has no physical meaning");
    } else if (setup.mesh().enclosureFault().isEmpty()
        && hasInnerSource(setup, field, kernel, largest(middle))) {
      setup
          .assembler()
          .notice(
              what
                  + " does not solve the equation inside the body, where it seems to have a source, so the result has no physical meaning");
    }
  }

  /** Otherwise S ∂f/∂n − D f vanishes outside. */
  private static boolean hasInnerSource(Setup setup, Field field, Kernel kernel, double size) {
    Panels panels = setup.panels();
    Space space = setup.densities();
    double[][] outside = {
      panels.absolute(new Vector3d(0.6, 0.48, 0.64).mul(panels.diameter()).add(panels.centre(0)))
    };
    ComplexVector left =
        Representation.green(
                setup,
                kernel,
                Complex.ONE,
                setup.density(space, field.sampler(true).values(panels, space)),
                setup.density(space, field.sampler(false).values(panels, space)),
                BoundarySolver.Side.EXTERIOR)
            .evaluate(outside, Tolerance.of(1e-3));
    return largest(left) > 0.5 * largest(field.at(outside)) && largest(left) > 0.03 * size;
  }

  private static double[][] moved(double[][] points, int axis, double step) {
    double[][] moved = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    Arrays.stream(moved).forEach(point -> point[axis] += step);
    return moved;
  }

  static double largest(ComplexVector values) {
    return Arrays.stream(Entries.moduli(values)).max().orElse(0);
  }
}
