package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.kernel.Batch;
import org.h2bem.bem.internal.kernel.ConeBatch;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A tensor Gauss rule on a {@link Cell} of two elements, by sum factorisation. For fixed ρ and s, x
 * depends only on p ∈ A and y only on q ∈ B. So the maps and the shapes are needed at |A| + |B|
 * points, and only the kernel at |A| · |B|. The nodes of ρ and s lie side by side in the vector
 * lanes. One instance serves one thread.
 */
final class ConeIntegral {
  /** The numbers of one batch, which then stay in the cache. */
  private static final int BATCH_NUMBERS = 12_000;

  private static final Map<List<Number>, GaussRule> JACOBI = new ConcurrentHashMap<>();

  private final Setting setting;
  private final ElementForm form;
  private final GridRule grid;
  private final ConeBatch batch = new ConeBatch();
  private final Nodes x = new Nodes();
  private final Nodes y = new Nodes();
  private final Scratch scratch = new Scratch();
  private final Scratch products = new Scratch();

  /** For each lane: ρ, the weight, and (1 − ρ) s in u and v of x and of y. */
  private final double[][] outer = new double[6][];

  ConeIntegral(Setting setting, ElementForm form, GridRule grid) {
    this.setting = setting;
    this.form = form;
    this.grid = grid;
  }

  /**
   * A Gauss rule for ∫ f over [0, 1]. If the kernel has a broken power r^−α, its weight is taken
   * into a Jacobi rule and divided out again.
   */
  static GaussRule radial(int order, double strength) {
    double power = Math.ceil(strength) - strength - 1;
    return Math.abs(strength - Math.rint(strength)) < 0.01
        ? GaussRule.legendre(order)
        : JACOBI.computeIfAbsent(
            List.of(order, Math.rint(1e6 * power) / 1e6),
            key -> {
              GaussRule rule = GaussRule.jacobi(order, key.get(1).doubleValue());
              Arrays.setAll(
                  rule.weights(),
                  k -> rule.weights()[k] / Math.pow(rule.nodes()[k], key.get(1).doubleValue()));
              return rule;
            });
  }

  /** Adds to the integrals. Both charts have one origin. */
  void add(Cell cell, int[] orders, Chart ofX, Chart ofY, Matrix integrals) {
    Cone cone = cell.cone();
    double[] ps = cell.nodes(cell.x()[1], cone.a().dimension(), cone.axisOfA(), orders);
    double[] qs = cell.nodes(cell.y()[1], cone.b().dimension(), cone.axisOfB(), orders);
    double[] origin = setting.panels().absolute(ofX.origin());
    if (!cone.hasRadius()) {
      grid.add(
          List.of(placed(x, ps, cone.share(), ofX, form.xDegree())),
          placed(y, qs, 1, ofY, form.yDegree()),
          origin,
          List.of(integrals));
      return;
    }
    int count = placeOuter(cell, orders);
    int width = Scratch.LANES.width();
    int each =
        ps.length * qs.length / 9 * 4 + (ps.length + qs.length) / 3 * (14 + integrals.rows());
    int step = Math.max(2 * width, BATCH_NUMBERS / each & -Matrix.PADDING);
    for (int from = 0; from < count; from += step) {
      int lanes = (Math.min(step, count - from) + width - 1) & -width;
      place(x, ps, from, lanes, 2);
      place(y, qs, from, lanes, 4);
      addLanes(x.map(ofX), y.map(ofY), lanes, origin, integrals);
    }
  }

  private GridRule.Placed placed(
      Nodes nodes, double[] rule, double share, Chart chart, int degree) {
    nodes.resize(rule.length / 3);
    double[] u = nodes.u();
    double[] v = nodes.v();
    double[] weights = nodes.weights();
    for (int p = 0; p < nodes.size(); p++) {
      u[p] = rule[3 * p];
      v[p] = rule[3 * p + 1];
      weights[p] = share * rule[3 * p + 2];
    }
    return GridRule.Placed.of(nodes.map(chart), degree);
  }

  /** Fills the lanes, and some spare ones without a weight. Returns their number. */
  private int placeOuter(Cell cell, int[] orders) {
    Cone cone = cell.cone();
    int dimension = cone.common().dimension();
    double[] inX = cell.nodes(cell.x()[0], dimension, 1, orders);
    double[] inY = cell.nodes(cell.y()[0], dimension, 1, orders);
    GaussRule radial = radial(orders[0], cell.lower()[0] == 0 ? setting.profile().strength() : 0);
    int count = orders[0] * inX.length / 3;
    for (int k = 0; k < outer.length; k++) {
      outer[k] = scratch.array(k, count + Matrix.PADDING);
    }
    for (int k = 0, at = 0; k < orders[0]; k++) {
      double rho = cell.at(0, radial.nodes()[k]);
      double weight = cone.share() * cell.width()[0] * radial.weights()[k];
      for (int axis = 1; axis < 4; axis++) {
        weight *= axis <= dimension ? 1 - rho : rho;
      }
      for (int s = 0; s < inX.length; s += 3, at++) {
        outer[0][at] = rho;
        outer[1][at] = weight * inX[s + 2];
        outer[2][at] = (1 - rho) * inX[s];
        outer[3][at] = (1 - rho) * inX[s + 1];
        outer[4][at] = (1 - rho) * inY[s];
        outer[5][at] = (1 - rho) * inY[s + 1];
      }
    }
    for (int k = 0; k < outer.length; k++) {
      Arrays.fill(outer[k], count, count + Matrix.PADDING, k == 1 ? 0 : outer[k][count - 1]);
    }
    return count;
  }

  /**
   * (1 − ρ) s + ρ p for each node p and lane. The side of x, whose places start at 2, takes the
   * lanes' weights.
   */
  private void place(Nodes nodes, double[] rule, int from, int lanes, int side) {
    nodes.resize(rule.length / 3 * lanes);
    Scratch.LANES.cone(
        outer, side, from, rule, new double[][] {nodes.u(), nodes.v(), nodes.weights()}, lanes);
  }

  private void addLanes(Nodes xs, Nodes ys, int lanes, double[] origin, Matrix integrals) {
    double[][] values =
        setting.integrand().evaluate(batch.start(xs.points(), ys.points(), lanes, origin));
    ElementForm.Dots dots = (atX, atY, out) -> batch.negatedProducts(xs.vectors(atX), atY, out);
    int width = form.width();
    Matrix ofX = xs.table(form.xDegree());
    Matrix ofY = ys.table(form.yDegree());
    // The sum over the side with more nodes comes first.
    boolean overY = ys.size() >= xs.size();
    Matrix inner = overY ? ofY : ofX;
    Matrix other = overY ? ofX : ofY;
    int yRows = ys.size() / lanes;
    int each = inner.columns() * other.rows();
    int[] sizes = {
      other.rows() / lanes,
      inner.rows() / lanes,
      inner.columns(),
      overY ? yRows : 1,
      overY ? 1 : yRows
    };
    double[] sums = scratch.array(6, width * each + Matrix.PADDING);
    Matrix halves = Matrix.wrap(sums, other.rows(), width * inner.columns(), other.rows());
    for (int term = 0, at = 0; term < form.terms(); term++) {
      Scratch.LANES.contract(
          form.integrand(term, values, ys, dots, products, batch.size()),
          inner.data(),
          sizes,
          sums,
          lanes);
      for (int c = 0; c < width; c++, at += ofY.columns()) {
        Matrix half = halves.columnRange(c * inner.columns(), (c + 1) * inner.columns());
        setting
            .dense()
            .kernels()
            .addProduct(
                1,
                (overY ? other : half).transpose(),
                overY ? half : other,
                integrals.columnRange(at, at + ofY.columns()));
      }
    }
    requireFinite(integrals, values, batch);
  }

  /** Names a point at which the kernel is not finite, if one has spoilt the integrals. */
  static void requireFinite(Matrix integrals, double[][] values, Batch batch) {
    for (int c = 0; c < values.length; c++) {
      for (int p = 0;
          !Double.isFinite(integrals.get(0, c * integrals.columns() / values.length))
              && p < batch.size();
          p++) {
        if (!Double.isFinite(values[c][p])) {
          throw batch.notFinite(p, values[c][p]);
        }
      }
    }
  }
}
