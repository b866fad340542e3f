package org.h2bem.bem.internal.hca;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.quadrature.CancellingPairs;
import org.h2bem.bem.internal.quadrature.PairMoments;
import org.h2bem.bem.internal.quadrature.PairQuadrature;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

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

  private final @Nullable FlatTerms terms;

  /**
   * @param apart whether the blocks lie apart, so that a form's terms cancel in all their entries
   */
  MomentEntries(Setting given, Form form, Unknowns rows, Unknowns columns, boolean apart) {
    this.rows = rows;
    this.columns = columns;
    channels = form.channels();
    terms = form.isPlain() ? null : new FlatTerms(form, rows, columns);
    setting =
        given.with(
            terms == null
                ? new Setting.Counts(rows.slots(), columns.slots(), false)
                : new Setting.Counts(terms.hats(), terms.hats(), true));
    quadrature = terms == null ? new PairQuadrature(setting) : new CancellingPairs(setting, apart);
  }

  @Override
  public Matrix block(Cluster t, Cluster s, boolean symmetric) {
    Unknowns.Patch xs = rows.patch(t);
    Unknowns.Patch ys = columns.patch(s);
    double[][] moments = quadrature.block(xs.panels(), ys.panels(), symmetric).values();
    if (symmetric) {
      mirror(moments, xs.panels().length);
    }
    if (terms != null) {
      return channels.interleave(terms.block(t, xs, s, ys, moments, terms.totals(moments), 0));
    }
    Matrix[] block = new Matrix[channels.count()];
    for (int c = 0; c < block.length; c++) {
      block[c] = Matrix.zeros(t.size(), s.size());
      for (int a = 0; a < rows.slots(); a++) {
        for (int b = 0; b < columns.slots(); b++) {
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
      int column = ys.rows()[columns.slots() * j + b];
      for (int i = 0, at = block.index(0, column), k = a;
          column >= 0 && i < count;
          i++, k += rows.slots()) {
        if (ofPanel[k] >= 0) {
          out[at + ofPanel[k]] += moments[i + j * count];
        }
      }
    }
  }

  /** Exchanging the two triangles exchanges the shapes, and transposes the kernel's value. */
  private void mirror(double[][] moments, int count) {
    int shapes = setting.xShapes();
    for (int m = 0; m < moments.length; m++) {
      double[] image =
          moments[
              setting.moment(
                  setting.integrand().channels().transposed(m / shapes / shapes),
                  m % shapes,
                  m / shapes % shapes)];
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
    int[] first = new int[ofRows.length + 1];
    IntStream.Builder xs = IntStream.builder();
    IntStream.Builder ys = IntStream.builder();
    List<Unknowns.Patch[]> patches = new ArrayList<>();
    for (int k = 0; k < ofRows.length; k++) {
      Unknowns.Patch[] pair = {
        rows.patch(one(rows, ofRows[k] / group)), columns.patch(one(columns, ofColumns[k] / group))
      };
      for (int j : pair[1].panels()) {
        for (int i : pair[0].panels()) {
          xs.add(i);
          ys.add(j);
        }
      }
      patches.add(pair);
      first[k + 1] = first[k] + pair[0].panels().length * pair[1].panels().length;
    }
    double[][] moments = quadrature.list(xs.build().toArray(), ys.build().toArray()).values();
    double[][] totals = terms == null ? moments : terms.totals(moments);
    double[] entries = new double[ofRows.length];
    for (int k = 0; k < entries.length; k++) {
      Unknowns.Patch[] pair = patches.get(k);
      int channel = channels.at(ofRows[k] % group, ofColumns[k] % group);
      entries[k] =
          channels.sign(ofRows[k] % group, ofColumns[k] % group)
              * (terms == null
                  ? sum(moments, channel, pair[0], pair[1], first[k])
                  : terms
                      .block(
                          one(rows, ofRows[k] / group),
                          pair[0],
                          one(columns, ofColumns[k] / group),
                          pair[1],
                          moments,
                          totals,
                          first[k])[channel]
                      .get(0, 0));
    }
    return entries;
  }

  private static Cluster one(Unknowns space, int position) {
    return space.tree().root().slice(position, position + 1);
  }

  /**
   * One channel for two single functions, from the moments of their patches' pairs, which start at
   * a place.
   */
  private double sum(
      double[][] moments, int channel, Unknowns.Patch xs, Unknowns.Patch ys, int first) {
    double sum = 0;
    for (int y = 0; y < ys.rows().length; y++) {
      for (int x = 0; ys.rows()[y] >= 0 && x < xs.rows().length; x++) {
        sum +=
            xs.rows()[x] < 0
                ? 0
                : moments[setting.moment(channel, x % rows.slots(), y % columns.slots())][
                    first + x / rows.slots() + y / columns.slots() * xs.panels().length];
      }
    }
    return sum;
  }
}
