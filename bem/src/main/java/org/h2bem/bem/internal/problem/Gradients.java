package org.h2bem.bem.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.quadrature.KernelProfile;
import org.h2bem.bem.internal.space.Sparse;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Tolerance;

/**
 * The gradients of a {@link Representation}, by differences of fourth order of potentials that are
 * as much more accurate.
 */
final class Gradients {
  /** The gradient at the surface is extrapolated from once and twice this share of the diameter. */
  private static final double LIFT = 1e-4;

  /** The step of differences, as a share of the distance from the surface. */
  private static final double STEP = 0.01;

  /**
   * The same at the surface, where a field is smooth over far more than the lift, so that the
   * second order will do.
   */
  private static final double LIFTED_STEP = 0.2;

  private static final double[] OFFSETS = {-2, -1, 1, 2};
  private static final double[] WEIGHTS = {1, -8, 8, -1};

  private Gradients() {}

  /** For each point and component, the three derivatives. */
  static ComplexVector of(Representation field, double[][] points) {
    Panels panels = field.a().panels();
    Approach approach = new Approach(field.assembler().mesh(), panels, field.side());
    KernelProfile profile = new KernelProfile(field.kernel(), panels);
    List<double[]> nodes = new ArrayList<>();
    int d = field.dimension();
    List<double[]> terms = new ArrayList<>();
    double gain = STEP;
    int close = 0;
    for (int p = 0; p < points.length; p++) {
      Approach.Foot foot = approach.foot(points[p]);
      double lift = Math.min(LIFT * panels.diameter(), foot.width() / 10);
      boolean lifted = foot.distance() < lift;
      close += field.a().shapes().degree() == 0 && foot.distance() < foot.width() / 2 ? 1 : 0;
      double distance = Math.max(lift, foot.distance());
      double step =
          (lifted ? LIFTED_STEP : STEP) * distance / (1 + profile.rateAt(distance) * distance);
      gain = Math.min(gain, step / Math.max(distance, panels.radius()));
      for (int k = 0; k < 12; k++) {
        // Four nodes on each axis, or two at each of the two heights.
        boolean upper = k % 4 > 1;
        double offset = lifted ? OFFSETS[1 + k % 2] : OFFSETS[k % 4];
        double[] node = lifted ? approach.at(foot, upper ? 2 * lift : lift) : points[p].clone();
        node[k / 4] += offset * step;
        nodes.add(node);
        double share = upper ? foot.distance() / lift - 1 : 2 - foot.distance() / lift;
        terms.add(
            new double[] {
              3 * d * p + k / 4, (lifted ? share * offset / 2 : WEIGHTS[k % 4] / 12) / step
            });
      }
    }
    if (close > 0 && field.b() != null) {
      field
          .assembler()
          .notice(
              close
                  + " of the points are nearer to the surface than its triangles are wide, where constants give no gradient; state a degree or an accuracy");
    }
    Sparse differences = new Sparse(3 * d * points.length, d * nodes.size());
    IntStream.range(0, d * nodes.size())
        .forEach(
            k -> differences.add((int) terms.get(k / d)[0] + 3 * (k % d), k, terms.get(k / d)[1]));
    return differences.apply(
        field.evaluate(
            nodes.toArray(double[][]::new),
            Tolerance.of(Math.max(1e-12, gain * field.tolerance().value()))));
  }
}
