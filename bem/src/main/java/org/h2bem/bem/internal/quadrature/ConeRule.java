package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.GaussRule;

/** A tensor Gauss rule on a box in a {@link Cone}'s unit cube. One instance serves one thread. */
final class ConeRule {
  private static final int NODE = Simplex.NODE;

  private final Setting setting;
  private final ListBatch batch = new ListBatch();
  private final Scratch scratch = new Scratch();
  private final boolean hats;
  private double[][] values = {};
  private double[] weights = {};

  /** The three hats of x, then those of y, at each point. */
  private final double[][] shapes = new double[6][];

  private int size;

  ConeRule(Setting setting) {
    this.setting = setting;
    hats = setting.xShapes() * setting.yShapes() > 1;
  }

  /** The points of the last rule. */
  int size() {
    return size;
  }

  /** The moments, over the pair's areas, of the integrand without a part. */
  double[] apply(
      TrianglePair pair,
      LaplacePart subtracted,
      Cone cone,
      double[] lower,
      double[] width,
      int[] orders) {
    size = orders[0] * orders[1] * orders[2] * orders[3];
    batch.start(size, setting.panels().absolute(pair.origin()));
    weights = scratch.array(0, size);
    for (int k = 0; hats && k < 6; k++) {
      shapes[k] = scratch.array(3 + k, size);
    }
    double[] commons = cone.common().nodes(lower, width, orders, 1);
    double[] ps = cone.a().nodes(lower, width, orders, cone.axisOfA());
    double[] qs = cone.b().nodes(lower, width, orders, cone.axisOfB());
    if (cone.hasRadius()) {
      GaussRule radial = GaussRule.legendre(orders[0]);
      double power = grading(cone);
      for (int k = 0, at = 0; k < orders[0]; k++) {
        double t = lower[0] + width[0] * radial.nodes()[k];
        double rho = power == 1 ? t : Math.pow(t, power);
        double weight = cone.share() * width[0] * radial.weights()[k] * power * rho / t;
        for (int axis = 1; axis < 4; axis++) {
          weight *= axis < cone.axisOfA() ? 1 - rho : rho;
        }
        for (int s = 0; s < commons.length; s += NODE) {
          at = fill(at, rho, weight * commons[s + 6], commons, s, ps, qs);
        }
      }
    } else {
      fill(0, 1, cone.share(), commons, 0, ps, qs);
    }
    for (int axis = 0; setting.integrand().needsNormals() && axis < 3; axis++) {
      Arrays.fill(batch.starts().normals()[axis], 0, size, pair.x().normal().get(axis));
      Arrays.fill(batch.steps().normals()[axis], 0, size, pair.y().normal().get(axis));
    }
    values = subtracted.remainder(setting.integrand(), batch, scratch.array(1, size));
    double[] moments = moments();
    if (!Double.isFinite(Cubature.size(moments))) {
      dropCoincidentPoints();
      return moments();
    }
    return moments;
  }

  /** ρ = t^m makes a broken power ρ^(f − α) dρ a whole one in t. */
  double grading(Cone cone) {
    double strength = setting.profile().strength();
    if (Math.abs(strength - Math.rint(strength)) < 0.01) {
      return 1;
    }
    int f = cone.baseDimension();
    double exponent = f + 1 - strength - (f > 1 && setting.isSteep() ? 1 : 0);
    return Math.ceil(2 * exponent) / exponent;
  }

  /** The points A × B for one ρ and one s. The step keeps its digits however small it is. */
  private int fill(
      int from, double rho, double weight, double[] commons, int s, double[] ps, double[] qs) {
    double[][] starts = batch.starts().positions();
    double[][] steps = batch.steps().positions();
    int at = from;
    for (int p = 0; p < ps.length; p += NODE) {
      double x = (1 - rho) * commons[s] + rho * ps[p];
      double y = (1 - rho) * commons[s + 1] + rho * ps[p + 1];
      double z = (1 - rho) * commons[s + 2] + rho * ps[p + 2];
      for (int q = 0; q < qs.length; q += NODE, at++) {
        starts[0][at] = x;
        starts[1][at] = y;
        starts[2][at] = z;
        steps[0][at] = rho * (qs[q] - ps[p]);
        steps[1][at] = rho * (qs[q + 1] - ps[p + 1]);
        steps[2][at] = rho * (qs[q + 2] - ps[p + 2]);
        weights[at] = weight * ps[p + 6] * qs[q + 6];
        for (int k = 0; hats && k < 3; k++) {
          shapes[k][at] = (1 - rho) * commons[s + 3 + k] + rho * ps[p + 3 + k];
          shapes[3 + k][at] = (1 - rho) * commons[s + 3 + k] + rho * qs[q + 3 + k];
        }
      }
    }
    return at;
  }

  private double[] moments() {
    int rows = setting.xShapes();
    int columns = setting.yShapes();
    double[] moments = new double[setting.moments()];
    for (int m = 0; m < rows * columns; m++) {
      double[] weighted = weights;
      if (rows > 1) {
        weighted = times(weighted, shapes[m / columns]);
      }
      if (columns > 1) {
        weighted = times(weighted, shapes[3 + m % columns]);
      }
      for (int c = 0; c < values.length; c++) {
        moments[c * rows * columns + m] =
            setting.dense().kernels().dot(values[c], 0, weighted, 0, size);
      }
    }
    return moments;
  }

  private double[] times(double[] a, double[] b) {
    double[] product = scratch.array(2, size);
    Scratch.LANES.multiply(a, b, product, size);
    return product;
  }

  /** Very close points have the same coordinates, which a kernel may take for x = y. */
  private void dropCoincidentPoints() {
    double[] r = batch.distances();
    for (double[] channel : values) {
      for (int p = 0; p < size; p++) {
        if (!Double.isFinite(channel[p])) {
          if (r[p] > 2 * setting.panels().slack()) {
            throw batch.notFinite(p, channel[p]);
          }
          channel[p] = 0;
        }
      }
    }
  }

  /** ∫ |f − its mean| by the last rule, summed over the channels. */
  double variation() {
    double volume = 0;
    for (int p = 0; p < size; p++) {
      volume += weights[p];
    }
    double variation = 0;
    for (double[] channel : values) {
      double mean = setting.dense().kernels().dot(channel, 0, weights, 0, size) / volume;
      for (int p = 0; p < size; p++) {
        variation += weights[p] * Math.abs(channel[p] - mean);
      }
    }
    return variation;
  }

  /**
   * The axis along which the last rule's two highest Legendre terms are largest, of those on which
   * it is not exact.
   */
  int roughestAxis(int[] orders, double[] width, IntPredicate exact) {
    int best = -1;
    double largest = -1;
    for (int axis = 3, stride = 1; axis >= 0; stride *= orders[axis--]) {
      int n = orders[axis];
      double terms = 0;
      for (double[] channel : values) {
        double[] sums = new double[n];
        for (int p = 0; p < size; ) {
          for (int k = 0; k < n; k++) {
            for (int end = p + stride; p < end; p++) {
              sums[k] += weights[p] * channel[p];
            }
          }
        }
        for (int degree = Math.max(2, n - 2); degree < n; degree++) {
          double term = 0;
          for (int k = 0; k < n; k++) {
            term +=
                sums[k]
                    * GaussRule.polynomial(degree, 0, 0, 2 * GaussRule.legendre(n).nodes()[k] - 1);
          }
          terms += Math.abs(term) * (degree == n - 1 ? 1 : 0.125);
        }
      }
      // The longer side wins where the terms say nothing.
      if (n > 2
          && !exact.test(axis)
          && (terms > largest || (terms == largest && width[axis] > width[best]))) {
        largest = terms;
        best = axis;
      }
    }
    return best;
  }
}
