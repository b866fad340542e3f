package org.h2bem.bem.internal.quadrature;

import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.PairBatch;
import org.h2bem.bem.internal.kernel.Points;
import org.h2bem.bem.internal.kernel.Scratch;

/**
 * One product of rules for a whole block. It serves most pairs, and needs no bookkeeping for them:
 * the nodes of the rows are placed once, and meet one column after the other. One instance serves
 * one thread.
 */
final class Bulk {
  private final Setting setting;
  private final Panels panels;
  private final PanelIntegrator columns;
  private final Points nodes = new Points();
  private final Scratch scratch = new Scratch();

  Bulk(Setting setting) {
    this.setting = setting;
    panels = setting.panels();
    columns = new PanelIntegrator(setting);
  }

  /** Sets the moments of all pairs, also of those that these rules do not suit. */
  void integrate(int[] xs, int[] ys, TriangleRule ofX, TriangleRule ofY, Moments moments) {
    int width = Scratch.LANES.width();
    int lanes = (xs.length + width - 1) & -width;
    nodes.resize(lanes * ofX.size());
    double[] placed = scratch.array(0, 3 * ofX.size());
    double[] areas = scratch.array(1, lanes);
    for (int i = 0; i < lanes; i++) {
      int panel = xs[Math.min(i, xs.length - 1)];
      areas[i] = panels.area(panel);
      ofX.place(panels, panel, placed, 3);
      for (int axis = 0; axis < 3; axis++) {
        double[] out = nodes.positions()[axis];
        for (int p = 0; p < ofX.size(); p++) {
          out[p * lanes + i] = placed[3 * p + axis];
        }
        for (int p = 0; setting.integrand().needsNormals() && p < ofX.size(); p++) {
          nodes.normals()[axis][p * lanes + i] =
              panels.frames()[PairBatch.FRAME * panel + 9 + axis];
        }
      }
    }
    nodes.pad();
    int rows = setting.xShapes();
    int shapes = setting.yShapes();
    double[][] weights = new double[rows][ofX.size()];
    for (int k = 0; k < rows * ofX.size(); k++) {
      weights[k % rows][k / rows] = ofX.weights()[k / rows] * ofX.shape(rows, k % rows, k / rows);
    }
    double[] sums = scratch.array(2, lanes);
    for (int j = 0; j < ys.length; j++) {
      double[][] inner = columns.integrate(ys[j], ofY, shapes, nodes, true, setting.integrand());
      for (int m = 0; m < inner.length; m++) {
        for (int a = 0; a < rows; a++) {
          Scratch.LANES.weigh(inner[m], weights[a], sums, lanes);
          Scratch.LANES.multiply(sums, areas, sums, lanes);
          System.arraycopy(
              sums,
              0,
              moments.values()[setting.moment(m / shapes, a, m % shapes)],
              j * xs.length,
              xs.length);
        }
      }
    }
  }
}
