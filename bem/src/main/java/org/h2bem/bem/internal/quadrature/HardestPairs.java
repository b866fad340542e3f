package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.geometry.Distances;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.core.internal.parallel.Workers;

/**
 * The part of the final check that looks where quadrature is hardest: at the thinnest triangles,
 * each with the neighbours that weigh most in its row. Their moments are held against a {@linkplain
 * ClosePairs#secondOpinion second opinion} that uses other rules and no closed form.
 */
public final class HardestPairs {
  private static final int TRIANGLES = 3;

  /** The partners of each: so many that touch it, and so many that do not. */
  private static final int PARTNERS = 2;

  /** The work for one piece of a pair. */
  private static final long MAX_POINTS = 100_000;

  private HardestPairs() {}

  /**
   * The largest error, relative to the checked moments of its row.
   *
   * @throws ArithmeticException if that is above the tolerance
   */
  public static double error(Setting setting, double tolerance, Workers workers) {
    Panels panels = setting.panels();
    int[] thinnest = new int[setting.rough() ? 1 : Math.min(TRIANGLES, panels.size())];
    // One from each part of the tree, since neighbours are often alike.
    Arrays.setAll(
        thinnest,
        k ->
            panels
                .tree()
                .root()
                .slice(
                    k * panels.size() / thinnest.length, (k + 1) * panels.size() / thinnest.length)
                .minimise(i -> panels.area(i) / panels.half(i) / panels.half(i)));
    double[] errors = new double[thinnest.length];
    workers.forEach(errors.length, k -> errors[k] = inRow(setting, thinnest[k]));
    for (int k = 0; k < errors.length; k++) {
      if (!(errors[k] <= tolerance + 1e-12)) {
        throw new ArithmeticException(
            String.format(
                Locale.ROOT,
                "the tolerance %s was not met: two ways to integrate around triangle %d differ by %.1e; the triangle may be too thin for it, or the kernel too rough",
                tolerance,
                panels.meshIndex(thinnest[k]),
                errors[k]));
      }
    }
    return Arrays.stream(errors).max().orElseThrow();
  }

  private static double inRow(Setting setting, int i) {
    Panels panels = setting.panels();
    int[] partners = partners(panels, i);
    int[] own = new int[partners.length];
    Arrays.fill(own, i);
    Moments usual = new PairQuadrature(setting).list(own, partners);
    ClosePairs other = new ClosePairs(setting);
    double error = 0;
    double size = 0;
    for (int k = 0; k < partners.length; k++) {
      int j = partners[k];
      double[] moments = other.secondOpinion(i, j, MAX_POINTS);
      double r = 2 * Math.max(panels.half(i), panels.half(j));
      double areas = panels.area(i) * panels.area(j);
      size += Math.max(Cubature.size(moments), areas * setting.envelope(r, r));
      for (int m = 0; m < moments.length; m++) {
        moments[m] -= usual.values()[m][k];
      }
      // The rounding of a corner moves a thin triangle's area by this share.
      double rounding =
          16
              * panels.slack()
              * Math.max(panels.half(i) / panels.area(i), panels.half(j) / panels.area(j));
      error +=
          Math.max(
              0,
              Cubature.size(moments)
                  - areas * (8 * setting.noise(r) + rounding * setting.envelope(r, r)));
    }
    return error == 0 ? 0 : error / size;
  }

  /** The largest triangles that touch a triangle, and the closest that do not. */
  private static int[] partners(Panels panels, int i) {
    Triangle triangle = panels.triangle(i);
    Map<Boolean, List<Integer>> touching =
        IntStream.range(0, panels.size())
            .filter(j -> j != i && panels.distance(i, j) < 2 * (panels.half(i) + panels.half(j)))
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    j -> TrianglePair.of(triangle, panels.triangle(j)).common() > 0));
    return Stream.concat(
            least(touching.getOrDefault(true, List.of()), j -> -panels.area(j)),
            least(
                touching.getOrDefault(false, List.of()),
                j ->
                    Distances.between(triangle.corners(), panels.triangle(j).corners())
                        / panels.half(j)))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static Stream<Integer> least(List<Integer> panels, IntToDoubleFunction measure) {
    return panels.stream()
        .map(j -> Map.entry(j, measure.applyAsDouble(j)))
        .sorted(Map.Entry.comparingByValue())
        .limit(PARTNERS)
        .map(Map.Entry::getKey);
  }
}
