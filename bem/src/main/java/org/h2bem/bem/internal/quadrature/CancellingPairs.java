package org.h2bem.bem.internal.quadrature;

import java.util.HashMap;
import java.util.Map;
import org.h2bem.bem.internal.geometry.Panels;

/**
 * The moments for a form whose terms cancel, as those of curls and divergences do. They cancel the
 * more, the thinner their triangles are, so each decade of thinness has its own accuracy.
 */
public final class CancellingPairs implements PairMoments {
  /**
   * On plain triangles, between clusters that lie apart. A near block's norm is that of its closest
   * pairs, which do not cancel.
   */
  private static final double CANCELLATION = 4;

  private final Setting setting;
  private final Panels panels;
  private final Map<Integer, PairQuadrature> byDecade = new HashMap<>();

  public CancellingPairs(Setting setting, boolean apart) {
    this.setting = apart ? setting.withAccuracy(setting.accuracy() / CANCELLATION) : setting;
    panels = setting.panels();
  }

  @Override
  public Moments block(int[] xs, int[] ys, boolean lower) {
    return quadrature(xs, ys).block(xs, ys, lower);
  }

  @Override
  public Moments list(int[] xs, int[] ys) {
    return quadrature(xs, ys).list(xs, ys);
  }

  private PairQuadrature quadrature(int[] xs, int[] ys) {
    return byDecade.computeIfAbsent(
        (int) Math.round(Math.log10(Math.max(thinness(xs), thinness(ys)))),
        decade ->
            new PairQuadrature(setting.withAccuracy(setting.accuracy() / Math.pow(10, decade))));
  }

  /** 1 for half a square. */
  private double thinness(int[] triangles) {
    double most = 1;
    for (int i : triangles) {
      most = Math.max(most, panels.half(i) * panels.half(i) / panels.area(i));
    }
    return most;
  }
}
