package org.h2bem.bem.internal.quadrature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Conforming;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.core.internal.parallel.Workers;
import org.joml.Vector3dc;

/**
 * The moments of triangles that touch or are too close for a product of rules. A {@link
 * RadialSeries} of the kernel, or else its part c/(4πr), goes to {@link LaplaceMoments}, and any
 * rest to {@link PairCubature}. One instance serves one thread.
 */
public final class ClosePairs {
  /** Beyond this cancellation, the kernel is integrated whole. */
  private static final double MAX_CANCELLATION = 30;

  private static final double PIECE_SHARE = 0.002;

  /** The length over the width from which a pair counts as thin. */
  private static final double THIN = 6;

  /** The pairs that are kept at a time. Blocks are taken depth first, so the latest ones return. */
  private static final int KEPT_PAIRS = 30_000;

  private final Setting setting;
  private final LaplacePart part;
  private final boolean hasSeries;
  private final LaplaceMoments laplace;
  private final PairCubature cubature;

  /** By the half octaves of their reach. */
  private final Map<Integer, Optional<RadialSeries>> series = new HashMap<>();

  /** A triangle's hats lie in several clusters, so each pair is wanted by several blocks. */
  private final Map<Long, double[]> kept = new HashMap<>();

  /** Whether the latest pair took its block's level, so that it serves no other block. */
  private boolean tookLevel;

  public ClosePairs(Setting setting) {
    this.setting = setting;
    part = LaplacePart.of(setting);
    hasSeries = hasSeries(setting);
    laplace = new LaplaceMoments(setting);
    cubature = new PairCubature(setting);
  }

  /** The moments of two panels, in a block whose mean of |f| is the level. */
  public double[] moments(int i, int j, double level) {
    Workers.checkpoint();
    long key = ((long) i << 32 | j) * 0x9E3779B97F4A7C15L;
    double[] known = kept.get(key);
    if (known != null) {
      return known;
    }
    tookLevel = false;
    Panels panels = setting.panels();
    Triangle x = panels.triangle(i);
    Triangle y = panels.triangle(j);
    TrianglePair pair = TrianglePair.of(x, y);
    double[] moments =
        sum(Conforming.pieces(pair, panels.slack()), x, y, piece -> integrate(piece, pair, level));
    if (Double.isNaN(Cubature.size(moments))) {
      throw divergence(panels, i, j);
    }
    if (!tookLevel && setting.xDegree() + setting.yDegree() > 0) {
      if (kept.size() >= KEPT_PAIRS) {
        kept.clear();
      }
      kept.put(key, moments);
    }
    return moments;
  }

  static AssemblyException divergence(Panels panels, int i, int j) {
    return new AssemblyException(
        "the integral over triangles "
            + panels.meshIndex(i)
            + " and "
            + panels.meshIndex(j)
            + " does not converge: the kernel is too singular, not smooth, or varies too fast for their size and shape; refine the mesh or loosen the tolerance");
  }

  /**
   * The same by another way, for the final check. Both triangles are cut in two, which changes
   * every rule and every kind of contact, and cubature integrates the whole kernel without closed
   * forms. Only a piece on which that would take too long gets the usual method.
   */
  public double[] secondOpinion(int i, int j, long maxPoints) {
    Panels panels = setting.panels();
    Triangle x = panels.triangle(i);
    Triangle y = panels.triangle(j);
    TrianglePair pair = TrianglePair.of(x, y);
    List<TrianglePair> pieces = new ArrayList<>();
    pair.quarters().forEach(piece -> pieces.addAll(Conforming.pieces(piece, panels.slack())));
    return sum(
        pieces,
        x,
        y,
        piece -> {
          double[] none = new double[setting.moments()];
          double[] whole =
              vanishes(piece)
                  ? none
                  : cubature.integrate(
                      piece, LaplacePart.NONE, none, floor(piece, pair, 0), maxPoints);
          return Double.isNaN(Cubature.size(whole)) ? integrate(piece, pair, 0) : whole;
        });
  }

  /** Adds up moments in the shapes of pieces to those in the shapes of two whole triangles. */
  private double[] sum(
      List<TrianglePair> pieces,
      Triangle x,
      Triangle y,
      Function<TrianglePair, double[]> integral) {
    double[] sum = new double[setting.moments()];
    int rows = setting.xShapes();
    int columns = setting.yShapes();
    for (TrianglePair piece : pieces) {
      double[] moments = integral.apply(piece);
      double[] ofX = shapesAtCorners(x, rows, piece.x(), piece.origin());
      double[] ofY = shapesAtCorners(y, columns, piece.y(), piece.origin());
      for (int m = 0; m < sum.length; m++) {
        int a = m / columns % rows;
        int b = m % columns;
        for (int k = 0; k < rows * columns; k++) {
          sum[m] +=
              ofX[rows * a + k / columns]
                  * ofY[columns * b + k % columns]
                  * moments[m - columns * a - b + k];
        }
      }
    }
    return sum;
  }

  private static double[] shapesAtCorners(
      Triangle whole, int shapes, Triangle piece, Vector3dc origin) {
    if (shapes == 1) {
      return new double[] {1};
    }
    Triangle moved = whole.minus(origin);
    double[] values = new double[9];
    for (int k = 0; k < 9; k++) {
      values[k] = moved.hat(k / 3, piece.corner(k % 3));
    }
    return values;
  }

  private boolean vanishes(TrianglePair pair) {
    return (setting.profile().vanishesInPlane()
            || (setting.heightMatters() && !setting.integrand().has(Layer.SINGLE)))
        && pair.isCoplanar(setting.panels().slack());
  }

  private double[] integrate(TrianglePair pair, TrianglePair whole, double level) {
    if (vanishes(pair)) {
      return new double[setting.moments()];
    }
    double accuracy = setting.accuracy();
    if (setting.integrand().hasClosedForms()) {
      return laplace.integrate(pair, List.of(part), accuracy);
    }
    // A traction's closed form is singular along a common edge, where cones are cheaper unless the
    // triangles are thin.
    if (setting.integrand().kelvin().isPresent()
        && (pair.common() == 0
            || !setting.integrand().isTraction()
            || pair.size() > THIN * Math.min(pair.x().width(), pair.y().width()))) {
      return laplace.ofKelvin(pair, accuracy);
    }
    RadialSeries powers = hasSeries ? series(pair).orElse(null) : null;
    if (powers != null) {
      return laplace.integrate(pair, powers.powers(), accuracy / 2 / powers.cancellation());
    }
    tookLevel = true;
    double floor = floor(pair, whole, level);
    // A kernel that has died out over this distance gains nothing from the subtraction.
    double reach = (pair.size() + pair.y().a().length()) / 4;
    if (!part.isZero()
        && MAX_CANCELLATION * setting.profile().sizeAt(reach) * reach
            > setting.profile().laplaceSize()) {
      double[] known = laplace.integrate(pair, List.of(part), accuracy / 3);
      double[] value = cubature.integrate(pair, part, known, floor, PairCubature.MAX_POINTS);
      double cancellation = Cubature.size(known) / (Cubature.size(value) + floor / accuracy);
      if (cancellation > 2 && cancellation <= MAX_CANCELLATION) {
        double[] better = laplace.integrate(pair, List.of(part), accuracy / 2 / cancellation);
        Arrays.setAll(value, m -> value[m] + better[m] - known[m]);
      }
      if (!(cancellation > MAX_CANCELLATION)) {
        return value;
      }
    }
    return cubature.integrate(
        pair, LaplacePart.NONE, new double[setting.moments()], floor, PairCubature.MAX_POINTS);
  }

  /** Whether the kernel is a function of r without kinks, for which a series is tried. */
  static boolean hasSeries(Setting setting) {
    return setting.profile().isRadial() && !setting.rough() && setting.integrand().isLayered();
  }

  private Optional<RadialSeries> series(TrianglePair pair) {
    double square = 0;
    for (int k = 0; k < 9; k++) {
      square = Math.max(square, pair.x().corner(k / 3).distanceSquared(pair.y().corner(k % 3)));
    }
    return series.computeIfAbsent(
        Math.getExponent(square) + 1,
        exponent -> RadialSeries.of(setting, Math.sqrt(Math.scalb(1.0, exponent))));
  }

  /** The error that a pair, or a piece of one, may have whatever its own size. */
  private double floor(TrianglePair pair, TrianglePair whole, double level) {
    double accuracy = setting.accuracy();
    double mean = accuracy * level / 2 + setting.noiseWithin(whole.size());
    double floor = mean * pair.x().area() * pair.y().area();
    // A small piece need not be known better than its share of the whole pair.
    return pair == whole
        ? floor
        : floor
            + PIECE_SHARE
                * accuracy
                * whole.x().area()
                * whole.y().area()
                * setting.envelope(whole.size(), whole.size());
  }
}
