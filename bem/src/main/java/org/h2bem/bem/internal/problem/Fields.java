package org.h2bem.bem.internal.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.BoundarySolver;
import org.h2bem.bem.Field;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.formula.Range;
import org.h2bem.bem.internal.formula.Terrain;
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

  /** That of differences, over the length on which a field varies. */
  private static final double STEP = 3e-4;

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
    if (solves(setup, field, k, what)
        && setup.mesh().enclosureFault().isEmpty()
        && hasInnerSource(
            setup, field, kernel, 0.5, 0.03 * largest(field.at(samples(setup.panels()))))) {
      setup
          .assembler()
          .notice(
              what
                  + " does not solve the equation inside the body, where it seems to have a source, so the result has no physical meaning");
    }
  }

  /** The same for an electric field, which also has no divergence. */
  static void checkElectric(Setup setup, Field field, Complex k) {
    if (field.dimension() != 3) {
      throw new IllegalArgumentException(
          "an incident electric field must have three components, as in [exp(i*k*x3), 0, 0]");
    }
    double rate = k.abs() + 1 / setup.panels().radius();
    double[][] at = samples(setup.panels());
    List<ComplexVector> terms =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    Entries.map(
                        Entries.minus(
                            field.at(moved(at, axis, STEP / rate)),
                            field.at(moved(at, axis, -STEP / rate))),
                        all ->
                            IntStream.range(0, at.length)
                                .mapToDouble(p -> all[3 * p + axis] / (2 * STEP))
                                .toArray()))
            .toList();
    if (solves(setup, field, k, "the incident field")
        && largest(terms.stream().reduce(Entries::plus).orElseThrow())
            > SLACK * (largest(field.at(at)) + terms.stream().mapToDouble(Fields::largest).sum())) {
      setup
          .assembler()
          .notice(
              "the incident field has a divergence near the body, so the result has no physical meaning");
    }
  }

  /** Whether Δf + k²f = 0 on the surface. Says so if not. */
  private static boolean solves(Setup setup, Field field, Complex k, String what) {
    Panels panels = setup.panels();
    double rate = k.abs() + 1 / panels.radius();
    double h = STEP / rate;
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
    }
    return largest(sum) <= SLACK * terms;
  }

  /**
   * Without one, S ∂f/∂n − D f vanishes outside. It counts from a share of f there, and from a
   * least size.
   */
  static boolean hasInnerSource(
      Setup setup, Field field, Kernel kernel, double share, double least) {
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
            .evaluate(outside, Tolerance.of(share / 500));
    return largest(left) > share * largest(field.at(outside)) && largest(left) > least;
  }

  private static double[][] moved(double[][] points, int axis, double step) {
    double[][] moved = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    Arrays.stream(moved).forEach(point -> point[axis] += step);
    return moved;
  }

  static double largest(ComplexVector values) {
    return Arrays.stream(Entries.moduli(values)).max().orElse(0);
  }

  /** The lower and the upper corner of the box around some of the mesh's triangles. */
  private static Vector3d[] box(Panels panels, int[] triangles) {
    BitSet chosen = Arrays.stream(triangles).collect(BitSet::new, BitSet::set, BitSet::or);
    Vector3d lower = new Vector3d(Double.POSITIVE_INFINITY);
    Vector3d upper = new Vector3d(Double.NEGATIVE_INFINITY);
    for (int i = 0; i < panels.size(); i++) {
      if (chosen.get(panels.meshIndex(i))) {
        lower.min(panels.bounds(i)[0]);
        upper.max(panels.bounds(i)[1]);
      }
    }
    return new Vector3d[] {
      new Vector3d(panels.absolute(lower)), new Vector3d(panels.absolute(upper))
    };
  }

  /** The numbers of the points in the box around some triangles. */
  static int[] withinBox(Panels panels, int[] triangles, double[][] points) {
    Vector3d[] box = box(panels, triangles);
    return IntStream.range(0, points.length)
        .filter(
            p ->
                points[p].length == 3
                    && IntStream.range(0, 3)
                        .allMatch(
                            k -> box[0].get(k) <= points[p][k] && points[p][k] <= box[1].get(k)))
        .toArray();
  }

  /**
   * Whether a field is known to have no pole, and so no source, in the box around some triangles.
   */
  static boolean isBoundedIn(Field field, Panels panels, int[] triangles) {
    Vector3d[] box = box(panels, triangles);
    Range[] place = new Range[6];
    Arrays.setAll(
        place,
        k ->
            k < 3
                ? Range.affine(
                    (box[0].get(k) + box[1].get(k)) / 2, 0, 0, (box[1].get(k) - box[0].get(k)) / 2)
                : Range.affine(0, 0, 0, 1));
    Terrain terrain = field.sampler(false).function().terrain();
    return terrain != null && Double.isFinite(terrain.over(place).rough());
  }
}
