package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.geometry.Distances;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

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
   * @param form null for flat constants and hats
   * @throws ArithmeticException if that is above the tolerance
   */
  public static double error(
      Setting setting, @Nullable ElementForm form, double tolerance, Workers workers) {
    Panels panels = setting.panels();
    int[] thinnest =
        new int
            [setting.rough()
                ? 1
                : Math.min(TRIANGLES, form == null ? panels.size() : 1 + panels.size() / 500)];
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
    workers.forEach(errors.length, k -> errors[k] = inRow(setting, form, thinnest[k]));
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

  /** Each partner's moments, and their difference from the second opinion. */
  private static List<double[][]> opinions(
      Setting setting, @Nullable ElementForm form, int i, int[] partners) {
    if (form != null) {
      ElementPairs pairs = new ElementPairs(setting, form);
      return Arrays.stream(partners)
          .mapToObj(
              j -> {
                Matrix other = pairs.secondOpinion(i, j);
                return new double[][] {
                  other.toArray(),
                  setting.dense().minus(other, pairs.column(new int[] {i}, j)[0]).toArray()
                };
              })
          .toList();
    }
    int[] own = new int[partners.length];
    Arrays.fill(own, i);
    Moments usual = new PairQuadrature(setting).list(own, partners);
    ClosePairs close = new ClosePairs(setting);
    return IntStream.range(0, partners.length)
        .mapToObj(
            k -> {
              double[] other = close.secondOpinion(i, partners[k], MAX_POINTS);
              return new double[][] {
                other,
                IntStream.range(0, other.length)
                    .mapToDouble(m -> other[m] - usual.values()[m][k])
                    .toArray()
              };
            })
        .toList();
  }

  private static double inRow(Setting setting, @Nullable ElementForm form, int i) {
    Panels panels = setting.panels();
    int[] partners = partners(panels, i, form == null ? PARTNERS : 1);
    List<double[][]> opinions = opinions(setting, form, i, partners);
    // Polynomials have many moments, whose errors add up as in a block's norm.
    ToDoubleFunction<double[]> norm =
        form == null ? Cubature::size : moments -> Math.sqrt(Entries.dot(moments, moments));
    double error = 0;
    double size = 0;
    for (int k = 0; k < partners.length; k++) {
      int j = partners[k];
      double r = 2 * Math.max(panels.half(i), panels.half(j));
      double areas = panels.area(i) * panels.area(j);
      size += Math.max(norm.applyAsDouble(opinions.get(k)[0]), areas * setting.envelope(r, r));
      // The rounding of a corner moves a thin triangle's area by this share.
      double rounding =
          16
              * panels.slack()
              * Math.max(panels.half(i) / panels.area(i), panels.half(j) / panels.area(j));
      error +=
          Math.max(
              0,
              norm.applyAsDouble(opinions.get(k)[1])
                  - areas * (8 * setting.noise(r) + rounding * setting.envelope(r, r)));
    }
    return error == 0 ? 0 : error / size;
  }

  /** The largest triangles that touch a triangle, and the closest that do not. */
  private static int[] partners(Panels panels, int i, int count) {
    Triangle triangle = panels.triangle(i);
    Map<Boolean, List<Integer>> touching =
        IntStream.range(0, panels.size())
            .filter(j -> j != i && panels.distance(i, j) < 2 * (panels.half(i) + panels.half(j)))
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    j -> TrianglePair.of(triangle, panels.triangle(j)).common() > 0));
    return Stream.concat(
            least(count, touching.getOrDefault(true, List.of()), j -> -panels.area(j)),
            least(
                count,
                touching.getOrDefault(false, List.of()),
                j ->
                    Distances.between(triangle.corners(), panels.triangle(j).corners())
                        / panels.half(j)))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private static Stream<Integer> least(
      int count, List<Integer> panels, IntToDoubleFunction measure) {
    return panels.stream()
        .map(j -> Map.entry(j, measure.applyAsDouble(j)))
        .sorted(Map.Entry.comparingByValue())
        .limit(count)
        .map(Map.Entry::getKey);
  }
}
