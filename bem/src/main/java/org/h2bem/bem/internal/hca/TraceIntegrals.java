package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.bem.internal.quadrature.ElementPoints;
import org.h2bem.bem.internal.quadrature.PanelIntegrator;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Box;
import org.h2bem.core.internal.tree.Cluster;
import org.joml.Vector3d;

/**
 * The outer factors of a form's terms: the integrals of a kernel at fixed points with the traces of
 * a cluster's functions. One instance serves one thread.
 */
final class TraceIntegrals {
  /** The numbers in the tables that are kept. */
  private static final long KEPT = 4_000_000;

  private final Setting setting;
  private final Unknowns space;
  private final ElementPoints elements;
  private final List<Trace> traces;
  private final Map<Long, Table> tables = new HashMap<>();
  private long kept;

  /**
   * A rule on a triangle: its nodes, and a row for each with every component of every used slot.
   */
  private record Table(double[] nodes, Matrix weights) {}

  TraceIntegrals(Setting setting, Unknowns space, List<Trace> traces) {
    this.setting = setting;
    this.space = space;
    this.traces = traces;
    elements = new ElementPoints(setting);
  }

  /** The number of a trace's component among all. */
  int strand(Trace trace, int axis) {
    return traces.stream().takeWhile(other -> other != trace).mapToInt(Trace::components).sum()
        + axis;
  }

  int strands() {
    return traces.stream().mapToInt(Trace::components).sum();
  }

  /**
   * By strand and channel, a row for each point and a column for each function. The points are x.
   *
   * @param other their box
   * @param effort each step adds two degrees
   */
  Matrix[][] of(Cluster cluster, Integrand integrand, Points points, Box other, int effort) {
    Panels panels = space.panels();
    int strands = strands();
    Matrix[][] integrals = new Matrix[strands][integrand.channels().count()];
    Arrays.stream(integrals)
        .forEach(each -> Arrays.setAll(each, c -> Matrix.zeros(points.size(), cluster.size())));
    Unknowns.Patch patch = space.patch(cluster);
    int[] slots = IntStream.range(0, space.slots()).filter(space::usesSlot).toArray();
    double least = cluster.box().distance(other);
    for (int k = 0; k < patch.panels().length; k++) {
      int i = patch.panels()[k];
      double distance = Math.max(least + panels.half(i) + panels.sag(i), panels.distance(i, other));
      // A function without a mean cancels the kernel's first term.
      Table table =
          table(
              i,
              TriangleRule.ofDegree(
                  Math.min(
                          elements.degree(i, distance, space.basis().degree(), integrand),
                          PanelIntegrator.MAX_DEGREE + space.basis().degree())
                      + 1
                      + 2 * effort),
              slots);
      int first = space.slots() * k;
      Arena.temporary(
          () -> {
            Matrix[] values = elements.sums(table.nodes, table.weights, points, integrand);
            for (int column = 0; column < slots.length * strands; column++) {
              int function = patch.rows()[first + slots[column % slots.length]];
              for (int c = 0; function >= 0 && c < values.length; c++) {
                Matrix sums = integrals[column / slots.length][c];
                setting
                    .dense()
                    .kernels()
                    .add(
                        1,
                        values[c].columnRange(column, column + 1),
                        sums.columnRange(function, function + 1));
              }
            }
          });
    }
    return integrals;
  }

  private Table table(int i, TriangleRule rule, int[] slots) {
    if (kept > KEPT) {
      tables.clear();
      kept = 0;
    }
    return tables.computeIfAbsent(
        (long) i * TriangleRule.RUNGS + rule.rung(),
        key ->
            Arena.lasting(
                () -> {
                  Nodes nodes = rule.on(setting.chart(i).from(new Vector3d()), new Nodes());
                  Matrix weights = Matrix.zeros(rule.size(), strands() * slots.length);
                  for (Trace trace : traces) {
                    for (int axis = 0; axis < trace.components(); axis++) {
                      Matrix byShape = nodes.table(space.basis(), trace, axis);
                      for (int k = 0, column = strand(trace, axis) * slots.length;
                          k < slots.length;
                          k++, column++) {
                        int shape = space.shape(slots[k]);
                        setting
                            .dense()
                            .add(
                                space.factor(space.slots() * i + slots[k]),
                                byShape.columnRange(shape, shape + 1),
                                weights.columnRange(column, column + 1));
                      }
                    }
                  }
                  kept += weights.entries() + 3L * rule.size();
                  return new Table(nodes.points().byPoint(false), weights);
                }));
  }
}
