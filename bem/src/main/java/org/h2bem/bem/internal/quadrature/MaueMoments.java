package org.h2bem.bem.internal.quadrature;

import java.util.HashMap;
import java.util.Map;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.PairBatch;

/**
 * The 3 × 3 moments of the hypersingular operator of g = c · exp(−κr)/r, by Maue's formula
 *
 * <pre>⟨v, W u⟩ = ⟨curl v, g curl u⟩ + κ² ⟨v n, g u n⟩.</pre>
 *
 * The curl of a hat is the opposite edge over twice the area. The terms of one entry cancel, the
 * more the thinner their triangles are, so each decade of thinness has its own accuracy.
 */
public final class MaueMoments implements PairMoments {
  private static final double CANCELLATION = 8;
  private static final int NORMAL = 9;

  private final Setting setting;
  private final Panels panels;
  private final Complex square;
  private final Map<Integer, PairQuadrature> byDecade = new HashMap<>();

  public MaueMoments(Setting setting, Complex kappa) {
    square = kappa.times(kappa);
    int shapes = square.isZero() ? 1 : 3;
    this.setting = setting.with(new Setting.Counts(shapes, shapes, true));
    panels = setting.panels();
  }

  @Override
  public Moments block(int[] xs, int[] ys, boolean lower) {
    return combined(quadrature(xs, ys).block(xs, ys, lower), xs, ys, false);
  }

  @Override
  public Moments list(int[] xs, int[] ys) {
    return combined(quadrature(xs, ys).list(xs, ys), xs, ys, true);
  }

  private PairQuadrature quadrature(int[] xs, int[] ys) {
    return byDecade.computeIfAbsent(
        (int) Math.log10(Math.max(thinness(xs), thinness(ys))),
        decade ->
            new PairQuadrature(
                setting.withAccuracy(setting.accuracy() / CANCELLATION / Math.pow(10, decade))));
  }

  /** 1 for half a square. */
  private double thinness(int[] triangles) {
    double most = 1;
    for (int i : triangles) {
      most = Math.max(most, panels.half(i) * panels.half(i) / panels.area(i));
    }
    return most;
  }

  /** The three curls and the normal, by axis, for each triangle. */
  private double[][] vectors(int[] triangles) {
    double[][] vectors = new double[12][triangles.length];
    double[] frames = panels.frames();
    for (int k = 0; k < triangles.length; k++) {
      double scale = 0.5 / panels.area(triangles[k]);
      for (int axis = 0, at = PairBatch.FRAME * triangles[k]; axis < 3; axis++, at++) {
        vectors[axis][k] = scale * (frames[at + 3] - frames[at + 6]);
        vectors[3 + axis][k] = scale * frames[at + 6];
        vectors[6 + axis][k] = -scale * frames[at + 3];
        vectors[NORMAL + axis][k] = frames[at + 9];
      }
    }
    return vectors;
  }

  private Moments combined(Moments single, int[] xs, int[] ys, boolean listed) {
    Pairs pairs = new Pairs(vectors(xs), vectors(ys), listed);
    double[][] in = single.values();
    int count = in[0].length;
    int channels = setting.integrand().channels().count();
    int shapes = in.length / channels;
    double[][] out = new double[9 * channels][count];
    double[] factors = new double[count];
    for (int c = 0; c < channels; c++) {
      double[] whole = in[shapes * c].clone();
      for (int m = 1; m < shapes; m++) {
        for (int pair = 0; pair < count; pair++) {
          whole[pair] += in[shapes * c + m][pair];
        }
      }
      for (int m = 0; m < 9; m++) {
        pairs.addDots(m / 3 * 3, m % 3 * 3, whole, out[9 * c + m]);
        if (shapes > 1) {
          double[] same = in[9 * c + m];
          double[] other = in[(9 * c + 9 + m) % in.length];
          double across = channels == 1 ? 0 : (2 * c - 1) * square.im();
          for (int pair = 0; pair < count; pair++) {
            factors[pair] = square.re() * same[pair] + across * other[pair];
          }
          pairs.addDots(NORMAL, NORMAL, factors, out[9 * c + m]);
        }
      }
    }
    return new Moments(out);
  }

  /** The vectors of the triangles of x and of y: all their pairs, or those in a list. */
  private record Pairs(double[][] left, double[][] right, boolean listed) {
    /** For each pair, adds a factor times the product of the vectors that start at a and at b. */
    void addDots(int a, int b, double[] factors, double[] out) {
      int rows = left[0].length;
      double[] x = left[a];
      double[] y = left[a + 1];
      double[] z = left[a + 2];
      for (int j = 0; j < right[0].length; j++) {
        double u = right[b][j];
        double v = right[b + 1][j];
        double w = right[b + 2][j];
        int at = listed ? 0 : j * rows;
        for (int i = listed ? j : 0, end = listed ? j + 1 : rows; i < end; i++) {
          out[at + i] += factors[at + i] * (x[i] * u + y[i] * v + z[i] * w);
        }
      }
    }
  }
}
