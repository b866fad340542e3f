package org.h2bem.experiments.internal.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Point;

/**
 * A rising line a + b·log₂ n over the longest stretch of a curve that it meets, if that is most of
 * the curve. Small sizes may lie off it because the law is asymptotic, and large ones because the
 * heap is tight.
 */
final class LogFit {
  private static final int FEWEST_POINTS = 4;

  /** A line is drawn only over points that it meets this well. */
  private static final double ALLOWED_SHARE = 0.05;

  /** The line must rise by this many times the scatter of the points and their repeats. */
  private static final double SIGNIFICANT = 5;

  private LogFit() {}

  /** Of two stretches of one length, the one with the larger sizes wins. */
  static Optional<Curve> of(Curve curve) {
    List<Map.Entry<Double, Point>> points = List.copyOf(curve.points().entrySet());
    for (int count = points.size();
        count >= Math.max(FEWEST_POINTS, points.size() / 2 + 1);
        count--) {
      for (int first = points.size() - count; first >= 0; first--) {
        Optional<Curve> line = leastSquares(points.subList(first, first + count), curve.family());
        if (line.isPresent()) {
          return line;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Curve> leastSquares(List<Map.Entry<Double, Point>> points, int family) {
    double meanX = points.stream().mapToDouble(p -> log2(p.getKey())).average().orElseThrow();
    double b =
        points.stream().mapToDouble(p -> (log2(p.getKey()) - meanX) * p.getValue().value()).sum()
            / points.stream().mapToDouble(p -> Math.pow(log2(p.getKey()) - meanX, 2)).sum();
    double a =
        points.stream().mapToDouble(p -> p.getValue().value()).average().orElseThrow() - b * meanX;
    double rise = b * log2(points.get(points.size() - 1).getKey() / points.get(0).getKey());
    double scatter =
        points.stream()
            .mapToDouble(
                p ->
                    Math.abs(a + b * log2(p.getKey()) - p.getValue().value())
                        + (p.getValue().most() - p.getValue().least()) / 4)
            .average()
            .orElseThrow();
    if (rise <= SIGNIFICANT * scatter
        || points.stream()
            .anyMatch(
                p ->
                    Math.abs(a + b * log2(p.getKey()) - p.getValue().value())
                        > ALLOWED_SHARE * p.getValue().value())) {
      return Optional.empty();
    }
    return Optional.of(
        Curve.of(
            String.format(Locale.ROOT, "fit: %.3g + %.3g log\u2082 n", a, b),
            Kind.MODEL,
            family,
            points.stream()
                .collect(Collectors.toMap(Map.Entry::getKey, p -> a + b * log2(p.getKey())))));
  }

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }
}
