package org.h2bem.bem.internal.hca;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.quadrature.ElementForm;
import org.h2bem.bem.internal.quadrature.ElementPairs;
import org.h2bem.bem.internal.quadrature.Setting;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.jspecify.annotations.Nullable;

/**
 * Entries for curved triangles and polynomials of any degree: the moments of the pairs of elements
 * in two supports, added up. One instance serves one thread.
 */
final class ElementEntries implements BlockEntries {
  private final Channels channels;
  private final Unknowns rows;
  private final Unknowns columns;
  private final ElementForm form;
  private final ElementPairs pairs;
  private final @Nullable Kept kept;

  /**
   * The moments that all threads have computed of late. An element's continuous functions lie in
   * several clusters, so each pair is wanted by many blocks.
   */
  static final class Kept {
    private static final long MAX_BYTES = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8);

    private final Map<Long, Matrix> moments = new ConcurrentHashMap<>();
    private final AtomicLong bytes = new AtomicLong();

    /**
     * Whether a symmetric form's pair serves its mirror image too. The final check must not trust
     * that.
     */
    private final boolean mirrors;

    Kept(boolean mirrors) {
      this.mirrors = mirrors;
    }

    void put(long key, Matrix value) {
      if (bytes.addAndGet(Double.BYTES * value.entries() + 200) > MAX_BYTES) {
        bytes.set(0);
        moments.clear();
      }
      moments.put(key, Arena.lasting(value::copy));
    }
  }

  ElementEntries(
      Setting setting, Unknowns rows, Unknowns columns, ElementForm form, @Nullable Kept kept) {
    this.rows = rows;
    this.columns = columns;
    this.form = form;
    this.kept = kept;
    channels = form.channels();
    pairs = new ElementPairs(setting, form);
  }

  @Override
  public Matrix block(Cluster t, Cluster s, boolean symmetric) {
    Unknowns.Patch xs = rows.patch(t);
    Unknowns.Patch ys = columns.patch(s);
    Matrix[] block = new Matrix[channels.count()];
    Arrays.setAll(block, c -> Matrix.zeros(t.size(), s.size()));
    // Where a pair may be wanted both ways round, it is always integrated with the later panel as
    // x.
    boolean ordered = form.isSymmetric() && (symmetric || (kept != null && kept.mirrors));
    for (int k = 0; k < ys.panels().length; k++) {
      int column = k;
      int first = ordered ? firstFrom(xs.panels(), ys.panels()[k]) : 0;
      Arena.temporary(
          () -> {
            Matrix[] moments = column(xs.panels(), first, ys.panels()[column]);
            for (int i = first; i < xs.panels().length; i++) {
              scatter(moments[i - first], false, xs, i, ys, column, block);
              if (symmetric && i != column) {
                scatter(moments[i - first], true, xs, column, ys, i, block);
              }
            }
          });
    }
    for (int k = 0; ordered && !symmetric && k < xs.panels().length; k++) {
      int row = k;
      int first = firstFrom(ys.panels(), xs.panels()[k] + 1);
      Arena.temporary(
          () -> {
            Matrix[] moments = column(ys.panels(), first, xs.panels()[row]);
            for (int j = first; j < ys.panels().length; j++) {
              scatter(moments[j - first], true, xs, row, ys, j, block);
            }
          });
    }
    return channels.interleave(block);
  }

  private static int firstFrom(int[] ascending, int least) {
    int found = Arrays.binarySearch(ascending, least);
    return found >= 0 ? found : -found - 1;
  }

  /** The moments of the panels from a first one on, with one panel as y. */
  private Matrix[] column(int[] panels, int first, int j) {
    int[] xs = Arrays.copyOfRange(panels, first, panels.length);
    if (kept == null) {
      return pairs.column(xs, j);
    }
    Matrix[] moments = new Matrix[xs.length];
    int count = 0;
    for (int k = 0; k < xs.length; k++) {
      moments[k] = kept.moments.get(key(xs[k], j));
      xs[count] = xs[k];
      count += moments[k] == null ? 1 : 0;
    }
    Matrix[] fresh = pairs.column(Arrays.copyOf(xs, count), j);
    Arrays.setAll(
        fresh, k -> rows.basis() instanceof Shapes ? fresh[k] : bySlot(fresh[k], xs[k], j));
    for (int k = 0, next = 0; next < count; k++) {
      if (moments[k] == null) {
        moments[k] = fresh[next];
        kept.put(key(xs[next], j), fresh[next++]);
      }
    }
    return moments;
  }

  /** The moments of the pieces on two panels, from those of the shapes. */
  private Matrix bySlot(Matrix moments, int i, int j) {
    int height = rows.slots();
    int width = columns.slots();
    double[] factors = new double[height];
    Arrays.setAll(factors, a -> rows.factor(height * i + a));
    Matrix pieces = Matrix.zeros(height, width * channels.count());
    double[] in = moments.data();
    double[] out = pieces.data();
    for (int b = 0; b < pieces.columns(); b++) {
      double factor = columns.factor(width * j + b % width);
      for (int a = 0,
              from =
                  moments.index(0, b / width * columns.basis().count() + columns.shape(b % width)),
              to = pieces.index(0, b);
          factor != 0 && a < height;
          a++) {
        out[to + a] = factor * factors[a] * in[from + rows.shape(a)];
      }
    }
    return pieces;
  }

  private static long key(int i, int j) {
    return ((long) i << 32 | j) * 0x9E3779B97F4A7C15L;
  }

  /**
   * Adds the moments of panel i of one patch and panel j of the other, or those of the exchanged
   * pair.
   */
  private void scatter(
      Matrix moments,
      boolean exchanged,
      Unknowns.Patch xs,
      int i,
      Unknowns.Patch ys,
      int j,
      Matrix[] block) {
    int height = rows.slots();
    int width = columns.slots();
    int[] ofRow = xs.rows();
    double[] in = moments.data();
    int down = exchanged ? moments.columnStride() : 1;
    int across = exchanged ? 1 : moments.columnStride();
    for (int c = 0; c < block.length; c++) {
      double[] out = block[c].data();
      int start = moments.index(0, (exchanged ? channels.transposed(c) : c) * width);
      for (int b = 0; b < width; b++) {
        int column = ys.rows()[width * j + b];
        for (int a = height * i, from = start + b * across, to = block[c].index(0, column);
            column >= 0 && a < height * (i + 1);
            a++, from += down) {
          if (ofRow[a] >= 0) {
            out[to + ofRow[a]] += in[from];
          }
        }
      }
    }
  }

  @Override
  public double[] entries(int[] ofRows, int[] ofColumns) {
    int group = channels.group();
    double[] entries = new double[ofRows.length];
    for (int k = 0; k < entries.length; k++) {
      int a = ofRows[k] % group;
      int b = ofColumns[k] % group;
      int[] support = rows.support(ofRows[k] / group);
      int[] xs = Arrays.stream(support).map(piece -> piece / rows.slots()).toArray();
      for (int y : columns.support(ofColumns[k] / group)) {
        entries[k] +=
            channels.sign(a, b)
                * Arena.temporary(
                    () -> {
                      Matrix[] moments = column(xs, 0, y / columns.slots());
                      double sum = 0;
                      for (int p = 0; p < xs.length; p++) {
                        sum +=
                            moments[p].get(
                                support[p] % rows.slots(),
                                channels.at(a, b) * columns.slots() + y % columns.slots());
                      }
                      return sum;
                    });
      }
    }
    return entries;
  }
}
