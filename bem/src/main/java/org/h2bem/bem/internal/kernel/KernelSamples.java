package org.h2bem.bem.internal.kernel;

import java.util.SplittableRandom;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * A kernel's components at some pairs of a mesh's points, and at points beside them, for
 * differences.
 */
final class KernelSamples {
  private static final int PAIRS = 24;

  private final Kernel kernel;
  private final Channels channels;
  private final Panels panels;
  private final Vector3d[] starts = new Vector3d[PAIRS];
  private final Vector3d[] steps = new Vector3d[PAIRS];

  /**
   * From x inside a triangle, towards other triangles: from a share of its size to the whole way.
   */
  KernelSamples(Kernel kernel, Panels panels) {
    this.kernel = kernel;
    this.panels = panels;
    channels = Channels.of(kernel);
    SplittableRandom random = new SplittableRandom(1);
    for (int p = 0; p < PAIRS; p++) {
      int i = random.nextInt(panels.size());
      starts[p] = panels.centre(i);
      steps[p] = panels.corner(random.nextInt(panels.size()), p % 3).sub(starts[p]);
      steps[p].mul(
          Math.pow(Math.min(1, panels.half(i) / 4 / steps[p].length()), 1 - p / (PAIRS - 1.0)));
    }
  }

  int size() {
    return PAIRS;
  }

  /** About in ascending order. */
  double distance(int pair) {
    return steps[pair].length();
  }

  /** The entry (a, b) of g(x + shift, y). */
  Complex at(int pair, Vector3dc shift, int a, int b) {
    ListBatch batch =
        new ListBatch().start(1, panels.absolute(starts[pair].add(shift, new Vector3d())));
    for (int axis = 0; axis < 3; axis++) {
      batch.steps().positions()[axis][0] = steps[pair].get(axis) - shift.get(axis);
    }
    double[][] values = batch.evaluate(kernel, Layer.SINGLE);
    int width = channels.complex() ? 2 : 1;
    return new Complex(
        values[channels.at(width * a, width * b)][0],
        width == 1 ? 0 : values[channels.at(2 * a + 1, 2 * b)][0]);
  }

  /** A scalar g, with x moved towards y until this share of the distance is left. */
  Complex along(int pair, double share) {
    return at(pair, steps[pair].mul(1 - share, new Vector3d()), 0, 0);
  }

  /**
   * The first or the second derivative of an entry along an axis of x, by differences of fourth
   * order.
   */
  Complex derivative(int order, int pair, int axis, double step, int a, int b) {
    double[] weights =
        order == 1 ? new double[] {1, -8, 0, 8, -1} : new double[] {-1, 16, -30, 16, -1};
    Complex sum = Complex.ZERO;
    for (int k = 0; k < weights.length; k++) {
      sum =
          sum.plus(
              at(pair, new Vector3d().setComponent(axis, (k - 2) * step), a, b).times(weights[k]));
    }
    return sum.times(1 / (12 * Math.pow(step, order)));
  }
}
