package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * The moments of pairs of elements. Those that lie well apart take a product of two symmetric
 * rules, and the others go to {@link ElementCubature}. A pair's result does not depend on what is
 * computed beside it. One instance serves one thread.
 */
public final class ElementPairs {

  /** Beyond this product of rules, cells are cheaper. */
  private static final int MAX_POINTS = 12_000;

  private static final int KEPT_RULES = 1500;

  /** The terms of curls and divergences cancel. */
  private static final double CANCELLATION = 3;

  private static final Vector3dc ORIGIN = new Vector3d();

  private final Setting setting;
  private final Panels panels;
  private final ElementForm form;
  private final Orders orders;
  private final GridRule grid;
  private final ElementCubature cubature;
  private final Map<Long, GridRule.Placed> placed = new HashMap<>();

  public ElementPairs(Setting given, ElementForm form) {
    setting = form.cancels() ? given.withAccuracy(given.accuracy() / CANCELLATION) : given;
    this.form = form;
    panels = setting.panels();
    orders = new Orders(setting);
    grid = new GridRule(setting, form);
    cubature = new ElementCubature(setting, form, orders, grid);
  }

  /** The moments of some panels of x with one of y. */
  public Matrix[] column(int[] xs, int j) {
    Matrix[] moments = new Matrix[xs.length];
    int[] degrees = new int[2 * xs.length];
    List<Integer> regular = new ArrayList<>();
    for (int k = 0; k < xs.length; k++) {
      if (vanishes(xs[k], j)) {
        moments[k] = form.finish(form.zeros(), panels, xs[k], j);
      } else if (plan(xs[k], j, degrees, 2 * k)) {
        regular.add(k);
      }
    }
    Matrix[] integrals = integrate(xs, j, regular, degrees, 0);
    Matrix[] finer = orders.isModelled() ? integrals : integrate(xs, j, regular, degrees, 2);
    for (int k : regular) {
      if (orders.isModelled() || agree(integrals[k], finer[k], xs[k], j)) {
        moments[k] = form.finish(finer[k], panels, xs[k], j);
      }
    }
    for (int k = 0; k < xs.length; k++) {
      moments[k] = moments[k] == null ? cubature.moments(xs[k], j, false) : moments[k];
    }
    return moments;
  }

  /** The moments by another way, for the final check. */
  Matrix secondOpinion(int i, int j) {
    return vanishes(i, j) ? column(new int[] {i}, j)[0] : cubature.moments(i, j, true);
  }

  /** The double layer of a radial kernel vanishes on a plane. */
  private boolean vanishes(int i, int j) {
    if (!setting.heightMatters() || setting.integrand().has(Layer.SINGLE)) {
      return false;
    }
    return panels.height(i, j) + panels.element(i).lift() + panels.element(j).lift()
        <= 2 * panels.slack();
  }

  private boolean agree(Matrix coarse, Matrix fine, int i, int j) {
    Dense dense = setting.dense();
    return dense.frobenius(dense.minus(coarse, fine))
        <= 2 * setting.accuracy() * dense.frobenius(fine)
            + fine.rows() * setting.noise(panels.distance(i, j)) * panels.area(i) * panels.area(j);
  }

  /** Sets the two degrees, and returns whether a product of rules will do. */
  private boolean plan(int i, int j, int[] degrees, int at) {
    double distance = panels.distance(i, j);
    double reachI = panels.reach(i, j) / distance + panels.sag(i) / 2;
    double reachJ = panels.reach(j, i) / distance + panels.sag(j) / 2;
    double gap = distance - reachI - reachJ;
    if (!(gap > 0.2 * Math.max(panels.half(i), panels.half(j)))) {
      return false;
    }
    double rate = setting.profile().rateAt(distance);
    // A triangle sees the other's points at their mean distance more than at the least.
    degrees[at] = degree(i, gap + Math.min(gap, reachJ / 2), reachI, rate, form.xDegree());
    degrees[at + 1] = degree(j, gap + Math.min(gap, reachI / 2), reachJ, rate, form.yDegree());
    return Math.max(degrees[at], degrees[at + 1]) < Degrees.NONE - 4
        && TriangleRule.ofDegree(degrees[at]).size() * TriangleRule.ofDegree(degrees[at + 1]).size()
            <= MAX_POINTS;
  }

  private int degree(int i, double gap, double reach, double rate, int shapes) {
    double half = panels.half(i) + panels.sag(i) / 2;
    // A curl has no mean over its function's support, so the kernel's first term cancels too.
    return orders.degree(
        Degrees.decay(half, gap, reach),
        panels.element(i).bend(),
        rate * half,
        shapes + (form.cancels() ? 1 : 0),
        1,
        Math.min(0.01, setting.accuracy()));
  }

  /** The pairs with one rule on y go together. */
  private Matrix[] integrate(int[] xs, int j, List<Integer> regular, int[] degrees, int raise) {
    Matrix[] integrals = new Matrix[xs.length];
    IntFunction<TriangleRule> rule =
        at ->
            TriangleRule.ofDegree(
                raise == 0 ? degrees[at] : TriangleRule.ofDegree(degrees[at]).degree() + raise);
    for (int first : regular) {
      if (integrals[first] == null) {
        TriangleRule ofY = rule.apply(2 * first + 1);
        List<GridRule.Placed> rows = new ArrayList<>();
        List<Matrix> sums = new ArrayList<>();
        for (int k : regular) {
          if (rule.apply(2 * k + 1) == ofY) {
            integrals[k] = form.zeros();
            sums.add(integrals[k]);
            rows.add(placed(xs[k], rule.apply(2 * k), form.xDegree()));
          }
        }
        grid.add(rows, placed(j, ofY, form.yDegree()), panels.origin(), sums);
      }
    }
    return integrals;
  }

  private GridRule.Placed placed(int i, TriangleRule rule, int degree) {
    long key = ((long) i * TriangleRule.RUNGS + rule.rung()) * 16 + degree;
    GridRule.Placed known = placed.get(key);
    if (known == null) {
      if (placed.size() >= KEPT_RULES) {
        placed.clear();
      }
      known =
          Arena.lasting(
              () ->
                  GridRule.Placed.of(rule.on(setting.chart(i).from(ORIGIN), new Nodes()), degree));
      placed.put(key, known);
    }
    return known;
  }
}
