package org.h2bem.bem.internal.hca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.quadrature.PairMoments;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Entries for flat constants and hats: the moments of the pairs of triangles in two supports, added
 * up. One instance serves one thread.
 */
final class MomentEntries implements BlockEntries {
  private final Setting setting;
  private final Channels channels;
  private final Unknowns rows;
  private final Unknowns columns;
  private final PairMoments quadrature;

  MomentEntries(Setting setting, Unknowns rows, Unknowns columns, PairMoments quadrature) {
    this.setting = setting;
    this.rows = rows;
    this.columns = columns;
    channels = setting.integrand().channels();
    this.quadrature = quadrature;
  }

  @Override
  public Matrix block(Cluster t, Cluster s, boolean symmetric) {
    Unknowns.Patch xs = rows.patch(t);
    Unknowns.Patch ys = columns.patch(s);
    double[][] moments = quadrature.block(xs.panels(), ys.panels(), symmetric).values();
    if (symmetric) {
      mirror(moments, xs.panels().length);
    }
    Matrix[] block = new Matrix[channels.count()];
    for (int c = 0; c < block.length; c++) {
      block[c] = Matrix.zeros(t.size(), s.size());
      for (int a = 0; a < rows.shapes(); a++) {
        for (int b = 0; b < columns.shapes(); b++) {
          scatter(moments[setting.moment(c, a, b)], xs, a, ys, b, block[c]);
        }
      }
    }
    return channels.interleave(block);
  }

  private void scatter(
      double[] moments, Unknowns.Patch xs, int a, Unknowns.Patch ys, int b, Matrix block) {
    double[] out = block.data();
    int count = xs.panels().length;
    int[] ofPanel = xs.rows();
    for (int j = 0; j < ys.panels().length; j++) {
      int column = ys.rows()[columns.shapes() * j + b];
      for (int i = 0, at = block.index(0, column), k = a;
          column >= 0 && i < count;
          i++, k += rows.shapes()) {
        if (ofPanel[k] >= 0) {
          out[at + ofPanel[k]] += moments[i + j * count];
        }
      }
    }
  }

  /** Exchanging the two triangles exchanges the shapes, and transposes the kernel's value. */
  private void mirror(double[][] moments, int count) {
    int shapes = rows.shapes();
    for (int m = 0; m < moments.length; m++) {
      double[] image =
          moments[
              setting.moment(
                  channels.transposed(m / shapes / shapes), m % shapes, m / shapes % shapes)];
      for (int j = 0; j < count; j++) {
        for (int i = 0; i < j; i++) {
          moments[m][i + j * count] = image[j + i * count];
        }
      }
    }
  }

  @Override
  public double[] entries(int[] ofRows, int[] ofColumns) {
    int group = channels.group();
    List<int[]> terms = new ArrayList<>();
    for (int k = 0; k < ofRows.length; k++) {
      int channel = channels.at(ofRows[k] % group, ofColumns[k] % group);
      for (int x : rows.support(ofRows[k] / group)) {
        for (int y : columns.support(ofColumns[k] / group)) {
          terms.add(
              new int[] {
                k,
                x / rows.shapes(),
                y / columns.shapes(),
                setting.moment(channel, x % rows.shapes(), y % columns.shapes())
              });
        }
      }
    }
    int[] xs = new int[terms.size()];
    int[] ys = new int[terms.size()];
    Arrays.setAll(xs, p -> terms.get(p)[1]);
    Arrays.setAll(ys, p -> terms.get(p)[2]);
    double[][] moments = quadrature.list(xs, ys).values();
    double[] entries = new double[ofRows.length];
    for (int p = 0; p < xs.length; p++) {
      int k = terms.get(p)[0];
      entries[k] +=
          channels.sign(ofRows[k] % group, ofColumns[k] % group) * moments[terms.get(p)[3]][p];
    }
    return entries;
  }
}
