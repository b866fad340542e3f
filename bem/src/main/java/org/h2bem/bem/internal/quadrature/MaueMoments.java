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

  private final Setting setting;
  private final Panels panels;
  private final Complex square;
  private final Map<Integer, PairQuadrature> byDecade = new HashMap<>();

  public MaueMoments(Setting setting, Complex kappa) {
    square = kappa.times(kappa);
    int shapes = square.isZero() ? 1 : 3;
    this.setting = setting.with(new Setting.Shapes(shapes, shapes, true));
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

  /** For each triangle, the three curls and the normal. */
  private double[] vectors(int[] triangles) {
    double[] vectors = new double[12 * triangles.length];
    double[] frames = panels.frames();
    for (int k = 0; k < 3 * triangles.length; k++) {
      int at = PairBatch.FRAME * triangles[k / 3] + k % 3;
      int to = 12 * (k / 3) + k % 3;
      double scale = 0.5 / panels.area(triangles[k / 3]);
      vectors[to] = scale * (frames[at + 3] - frames[at + 6]);
      vectors[to + 3] = scale * frames[at + 6];
      vectors[to + 6] = -scale * frames[at + 3];
      vectors[to + 9] = frames[at + 9];
    }
    return vectors;
  }

  private Moments combined(Moments single, int[] xs, int[] ys, boolean listed) {
    double[] left = vectors(xs);
    double[] right = vectors(ys);
    double[][] in = single.values();
    int channels = setting.integrand().channels().count();
    int shapes = in.length / channels;
    double[][] out = new double[9 * channels][in[0].length];
    for (int pair = 0; pair < in[0].length; pair++) {
      int x = 12 * (listed ? pair : pair % xs.length);
      int y = 12 * (listed ? pair : pair / xs.length);
      double normals = dot(left, x + 9, right, y + 9);
      for (int c = 0; c < channels; c++) {
        double whole = 0;
        for (int m = 0; m < shapes; m++) {
          whole += in[shapes * c + m][pair];
        }
        for (int m = 0; m < 9; m++) {
          out[9 * c + m][pair] =
              whole * dot(left, x + m / 3 * 3, right, y + m % 3 * 3)
                  + (shapes == 1
                      ? 0
                      : normals
                          * (square.re() * in[9 * c + m][pair]
                              + (channels == 1
                                  ? 0
                                  : (2 * c - 1) * square.im() * in[9 - 9 * c + m][pair])));
        }
      }
    }
    return new Moments(out);
  }

  private static double dot(double[] a, int i, double[] b, int j) {
    return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
  }
}
