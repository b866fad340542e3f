package org.h2bem.bem.internal.quadrature;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import java.util.Arrays;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.Scratch;

/**
 * Closed forms for V_q(p) = ∫ λ(y) |p − y|^q/(4π) dy over a triangle with q ≥ 0, and for their
 * gradients, by recurrences from those of q = −1 in a {@link TrianglePotential}. With h, ν and d as
 * there, and s running along an edge from the foot of p:
 *
 * <pre>
 * along an edge:    (q + 1) I_q = [s r^q] + q (d² + h²) I_(q−2)
 * λ = 1:            (q + 2) K_q = q h² K_(q−2) + Σ d I_q
 * λ a hat:          4π V_q = λ(p) K_q + ∇λ · Σ ν I_(q+2)/(q + 2)
 *                   4π ∇V_q = K_q ∇λ − Σ ν ∫ λ r^q + 4π q h V_(q−2) n
 * </pre>
 *
 * One instance serves one thread.
 */
final class PowerPotentials {
  /** The arrays of K for the even and the odd powers, and others. */
  private static final int AREAS = 0;

  private static final int SQUARED_HEIGHT = 2;
  private static final int WORK = 3;

  /** The arrays of an edge: I of the last four powers, and then these. */
  private static final int END = 4;

  private static final int START = 5;
  private static final int RISE = 6;
  private static final int OFFSET = 7;
  private static final int GROWTH = 8;
  private static final int EACH = 9;

  private final Scratch scratch = new Scratch();
  private final Scratch edges = new Scratch();
  private final Scratch results = new Scratch();
  private TrianglePotential base = new TrianglePotential();
  private int size;
  private int shapes;
  private int power;

  /** Begins at q = −1, for the points that the potential has just evaluated. */
  void start(TrianglePotential evaluated, int count, int shapeCount) {
    base = evaluated;
    size = count;
    shapes = shapeCount;
    base.fillColumns(count);
    power = -1;
    double[] height = base.column(TrianglePotential.HEIGHT);
    LANES.multiply(height, height, array(SQUARED_HEIGHT), size);
    System.arraycopy(base.column(TrianglePotential.CONSTANT), 0, array(AREAS + 1), 0, size);
    for (int e = 0; e < 3; e++) {
      double length = base.length(e);
      double[] d = base.column(TrianglePotential.SIDES + e);
      System.arraycopy(base.column(TrianglePotential.LOGS + e), 0, line(e, -1), 0, size);
      Arrays.fill(line(e, 0), 0, size, length);
      Arrays.fill(of(e, END), 0, size, 1);
      Arrays.fill(of(e, START), 0, size, 1);
      Arrays.fill(of(e, RISE), 0, size, 0);
      LANES.multiply(d, d, of(e, OFFSET), size);
      LANES.add(of(e, OFFSET), 1, array(SQUARED_HEIGHT), of(e, OFFSET), size);
      // The difference of the distances from both ends, without cancellation.
      LANES.add(
          base.column(TrianglePotential.CORNERS + e),
          1,
          base.column(TrianglePotential.CORNERS + (e + 1) % 3),
          array(WORK),
          size);
      LANES.affine(
          base.column(TrianglePotential.ALONG + e),
          2 * length,
          length * length,
          of(e, GROWTH),
          size);
      LANES.divide(of(e, GROWTH), array(WORK), of(e, GROWTH), size);
      advance(e, 1);
    }
    for (int k = 0; k < shapes; k++) {
      System.arraycopy(base.values(k), 0, values(k), 0, size);
    }
  }

  private double[] array(int slot) {
    return scratch.array(slot, size);
  }

  private double[] of(int edge, int slot) {
    return edges.array(EACH * edge + slot, size);
  }

  private double[] line(int edge, int q) {
    return of(edge, q & 3);
  }

  /** Takes an edge's ends, their difference and I to the power q. */
  private void advance(int e, int q) {
    double[] toEnd = base.column(TrianglePotential.CORNERS + (e + 1) % 3);
    double[] rise = of(e, RISE);
    double[] line = line(e, q);
    LANES.multiply(rise, toEnd, rise, size);
    add(1, of(e, START), of(e, GROWTH), rise);
    LANES.multiply(of(e, START), base.column(TrianglePotential.CORNERS + e), of(e, START), size);
    LANES.multiply(of(e, END), toEnd, of(e, END), size);
    LANES.affine(of(e, END), base.length(e) / (q + 1), 0, line, size);
    add(1.0 / (q + 1), base.column(TrianglePotential.ALONG + e), rise, line);
    add(q / (q + 1.0), of(e, OFFSET), line(e, q - 2), line);
  }

  private void add(double factor, double[] a, double[] b, double[] out) {
    LANES.addProducts(factor, a, 0, b, 0, out, 0, size);
  }

  /**
   * Goes on to the next power, with the derivatives in the potential's direction if they are
   * wanted.
   */
  void next(boolean withDerivatives) {
    int q = ++power;
    double[] areas = array(AREAS + (q & 1));
    if (q == 0) {
      Arrays.fill(areas, 0, size, base.triangle().area());
    } else {
      LANES.multiply(areas, array(SQUARED_HEIGHT), areas, size);
      LANES.affine(areas, q / (q + 2.0), 0, areas, size);
    }
    for (int e = 0; e < 3; e++) {
      if (q > 0) {
        add(1.0 / (q + 2), base.column(TrianglePotential.SIDES + e), line(e, q), areas);
      }
      advance(e, q + 2);
    }
    for (int k = 0; k < shapes; k++) {
      if (withDerivatives) {
        derive(k, q, areas);
      }
      double[] value = values(k);
      if (shapes == 1) {
        LANES.affine(areas, Laplace.INV_FOUR_PI, 0, value, size);
        continue;
      }
      LANES.multiply(areas, base.column(TrianglePotential.SIDES + (k + 1) % 3), value, size);
      LANES.affine(value, Laplace.INV_FOUR_PI * base.steepness(k), 0, value, size);
      for (int e = 0; e < 3; e++) {
        LANES.add(
            value, Laplace.INV_FOUR_PI * base.slope(k, e) / (q + 2), line(e, q + 2), value, size);
      }
    }
  }

  /** While the shape's array still holds V_(q−2). */
  private void derive(int k, int q, double[] areas) {
    double[] out = derivatives(k);
    Arrays.fill(out, 0, size, 0);
    if (q == 0) {
      return;
    }
    add(q * base.up(), base.column(TrianglePotential.HEIGHT), values(k), out);
    for (int e = 0; e < 3; e++) {
      double across = -Laplace.INV_FOUR_PI * base.across(e);
      if (across == 0) {
        continue;
      }
      if (shapes == 1 || e == k) {
        LANES.add(out, across, line(e, q), out, size);
      }
      if (shapes > 1 && e == (k + 1) % 3) {
        LANES.add(out, across * base.steepness(k), areas, out, size);
      } else if (shapes > 1) {
        // The hat of an edge's end has the integral ([r^(q+2)]/(q + 2) − s I_q)/l.
        double factor = (e == k ? -across : across) / base.length(e);
        LANES.add(out, factor / (q + 2), of(e, RISE), out, size);
        add(-factor, base.column(TrianglePotential.ALONG + e), line(e, q), out);
      }
    }
  }

  double[] values(int shape) {
    return results.array(3 * (power & 1) + shape, size);
  }

  double[] derivatives(int shape) {
    return results.array(6 + shape, size);
  }
}
