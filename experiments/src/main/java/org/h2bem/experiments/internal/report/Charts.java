package org.h2bem.experiments.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.study.Figures;
import org.h2bem.plots.internal.BarChart;
import org.h2bem.plots.internal.BlockPicture;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import org.h2bem.plots.internal.LineChart.Axis;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Scale;

/** The charts of some successful results. Repeats enter by their median. */
final class Charts {
  /** More curves or bars than this cannot be read; the tables hold them all. */
  private static final int MAX_CURVES = 14;

  private static final int MAX_BARS = 48;
  private static final Axis SIZE = new Axis("unknowns n", Scale.SIZE);

  private final List<Entry> entries;
  private final List<Facet> varying;

  private Charts(List<Entry> entries) {
    this.entries = entries;
    varying = Facet.varying(entries);
  }

  /** By file name. */
  static Map<String, Figure> of(List<Entry> entries) {
    Charts charts = new Charts(entries);
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put("runtime", charts.runtime());
    figures.put("phases", charts.phases());
    figures.put("memory", charts.memory());
    figures.put("error", charts.error());
    figures.put("ranks", charts.ranks());
    entries.stream()
        .filter(entry -> entry.result().blocks() != null)
        .max(Comparator.comparingInt(entry -> entry.result().n()))
        .ifPresent(entry -> figures.putAll(pictures(entry)));
    return figures;
  }

  private Figure runtime() {
    List<Curve> curves = new ArrayList<>();
    for (Curve curve : overSize(entry -> entry.perUnknown(entry.figures().productSeconds()))) {
      curves.add(curve);
      if (curve.points().size() > 2) {
        curves.add(fit(curve));
      }
    }
    List<Curve> quoted =
        quoted(
            curves,
            " (another processor, one core)",
            row -> row.isDoubtful() ? Double.NaN : 1e6 * (row.row() + row.col()) / row.n());
    curves.addAll(quoted);
    return LineChart.of(
        title("Time of the product per unknown", groups(Facet.N)),
        SIZE,
        new Axis("time per unknown / \u00b5s", quoted.isEmpty() ? Scale.LINEAR : Scale.DECADES),
        curves);
  }

  /** Least squares for a + b·log₂ n. */
  private static Curve fit(Curve curve) {
    double meanX =
        curve.points().keySet().stream().mapToDouble(Charts::log2).average().orElseThrow();
    double meanY = curve.points().values().stream().mapToDouble(y -> y).average().orElseThrow();
    double b =
        curve.points().entrySet().stream()
                .mapToDouble(p -> (log2(p.getKey()) - meanX) * p.getValue())
                .sum()
            / curve.points().keySet().stream().mapToDouble(n -> Math.pow(log2(n) - meanX, 2)).sum();
    double a = meanY - b * meanX;
    Map<Double, Double> points = new TreeMap<>();
    curve.points().keySet().forEach(n -> points.put(n, a + b * log2(n)));
    return new Curve(
        String.format(Locale.ROOT, "fit: %.1f %+.2f log2 n", a, b),
        Kind.MODEL,
        curve.family(),
        points);
  }

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }

  private Figure memory() {
    List<Curve> curves = overSize(entry -> 1024 * entry.figures().memoryMb() / entry.result().n());
    curves.addAll(quoted(curves, "", row -> 1024 * row.memory() / row.n()));
    return LineChart.of(
        title("Storage of the result per unknown", groups(Facet.N)),
        SIZE,
        new Axis("storage per unknown / KB", Scale.LINEAR),
        curves);
  }

  private Figure phases() {
    Map<String, double[]> bars = new LinkedHashMap<>();
    Map<String, List<Entry>> groups = groups(Facet.REPEAT);
    groups.entrySet().stream()
        .limit(MAX_BARS)
        .forEach(
            group ->
                bars.put(
                    group.getKey(),
                    Stream.<ToDoubleFunction<Figures>>of(
                            Figures::assemblySeconds, Figures::rowSeconds, Figures::colSeconds)
                        .mapToDouble(
                            phase ->
                                median(
                                    group.getValue(),
                                    e -> e.perUnknown(phase.applyAsDouble(e.figures()))))
                        .toArray()));
    String title =
        "Time by phase" + (groups.size() > MAX_BARS ? " (first " + MAX_BARS + " cases)" : "");
    return BarChart.of(
        title,
        "time per unknown / \u00b5s",
        List.of("assembly", "Row: product and row basis", "Col: column basis and coupling"),
        bars);
  }

  /** For each tolerance, the worst over all sizes. */
  private Figure error() {
    List<Curve> curves = new ArrayList<>();
    Map<Double, Double> bound = new TreeMap<>();
    Map<String, List<Entry>> groups = groups(Facet.N, Facet.EPS);
    for (Map.Entry<String, List<Entry>> group :
        groups.entrySet().stream().limit(MAX_CURVES).toList()) {
      Map<Double, Double> whole = new TreeMap<>();
      Map<Double, Double> blocks = new TreeMap<>();
      for (Entry entry : group.getValue()) {
        double eps = entry.settings().eps();
        Stream.of(eps / 3, eps * 3).forEach(x -> bound.put(x, x));
        whole.merge(eps, entry.figures().relError(), Math::max);
        Optional.ofNullable(entry.figures().maxBlockError())
            .ifPresent(worst -> blocks.merge(eps, worst, Math::max));
      }
      int family = nextFamily(curves);
      curves.add(new Curve(group.getKey() + ": whole matrix", Kind.MEASURED, family, whole));
      if (!blocks.isEmpty()) {
        curves.add(new Curve(group.getKey() + ": worst block", Kind.QUOTED, family, blocks));
      }
    }
    curves.add(new Curve("error = tolerance", Kind.MODEL, 6, bound));
    return LineChart.of(
        title("Error against tolerance", groups),
        new Axis("tolerance \u03b5 (relative)", Scale.DECADES),
        new Axis("spectral error (relative)", Scale.DECADES),
        curves);
  }

  /** For each group, at its largest size. */
  private Figure ranks() {
    List<Curve> curves = new ArrayList<>();
    for (Map.Entry<String, List<Entry>> group :
        groups(Facet.N).entrySet().stream().limit(MAX_CURVES).toList()) {
      Entry largest =
          Collections.max(group.getValue(), Comparator.comparingInt(entry -> entry.result().n()));
      Map<Double, Double> points = new TreeMap<>();
      for (double rank : largest.figures().meanRanks()) {
        points.put((double) points.size(), rank);
      }
      curves.add(
          new Curve(
              group.getKey() + ", n = " + largest.result().n(),
              Kind.MEASURED,
              curves.size(),
              points));
    }
    return LineChart.of(
        title("Ranks of the result's row basis", groups(Facet.N)),
        new Axis("level of the cluster tree (0 is the root)", Scale.COUNT),
        new Axis("mean rank / vectors", Scale.LINEAR),
        curves);
  }

  private static Map<String, Figure> pictures(Entry entry) {
    List<double[]> blocks = requireNonNull(entry.result().blocks());
    double eps = entry.settings().eps();
    String name =
        shortened(
            Facet.describe(
                entry,
                List.of(Facet.MESH, Facet.KERNEL, Facet.LAYER, Facet.METHOD, Facet.EPS, Facet.N)));
    double maxRank = Math.max(1, blocks.stream().mapToDouble(block -> block[4]).max().orElse(1));
    String worst =
        String.format(
            Locale.ROOT,
            "; worst block %.2f \u03b5",
            requireNonNull(entry.figures().maxBlockError()) / eps);
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put(
        "blocks",
        BlockPicture.of(
            "Blocks of the product and their ranks",
            name + "; grey blocks are dense",
            "rank / vectors",
            maxRank,
            cells(blocks, block -> block[4] < 0 ? Double.NaN : block[4])));
    figures.put(
        "block-errors",
        BlockPicture.of(
            "Each block's error, relative to the tolerance",
            name + worst,
            "relative error of the block / \u03b5 (the bound is 1)",
            1,
            cells(blocks, block -> block[5] / eps)));
    return figures;
  }

  private static List<BlockPicture.Cell> cells(
      List<double[]> blocks, ToDoubleFunction<double[]> value) {
    return blocks.stream()
        .map(
            b ->
                new BlockPicture.Cell(
                    (int) b[0], (int) b[1], (int) b[2], (int) b[3], value.applyAsDouble(b)))
        .toList();
  }

  private List<Curve> overSize(ToDoubleFunction<Entry> value) {
    List<Curve> curves = new ArrayList<>();
    for (Map.Entry<String, List<Entry>> group :
        groups(Facet.N).entrySet().stream().limit(MAX_CURVES).toList()) {
      Map<Double, Double> points = new TreeMap<>();
      group.getValue().stream()
          .collect(Collectors.groupingBy(entry -> (double) entry.result().n()))
          .forEach((n, repeats) -> points.put(n, median(repeats, value)));
      curves.add(new Curve(group.getKey(), Kind.MEASURED, curves.size(), points));
    }
    return curves;
  }

  /** The paper's curves, at the sizes that were run. */
  private List<Curve> quoted(
      List<Curve> ours, String remark, ToDoubleFunction<PaperFigures.Row> value) {
    Map<PaperFigures, Map<Double, Double>> tables = new EnumMap<>(PaperFigures.class);
    entries.stream()
        .flatMap(entry -> PaperFigures.of(entry.settings()).stream())
        .filter(row -> !Double.isNaN(value.applyAsDouble(row)))
        .forEach(
            row ->
                tables
                    .computeIfAbsent(row.table(), table -> new TreeMap<>())
                    .put((double) row.n(), value.applyAsDouble(row)));
    List<Curve> curves = new ArrayList<>();
    tables.forEach(
        (table, points) ->
            curves.add(
                new Curve(
                    table.describe() + remark,
                    Kind.QUOTED,
                    nextFamily(ours) + curves.size(),
                    points)));
    return curves;
  }

  private static int nextFamily(List<Curve> curves) {
    return curves.stream().mapToInt(Curve::family).max().orElse(-1) + 1;
  }

  /**
   * Entries that differ in nothing but their repeat and the given facets, by a name for the legend.
   */
  private Map<String, List<Entry>> groups(Facet... along) {
    List<Facet> facets = new ArrayList<>(varying);
    facets.removeAll(List.of(along));
    facets.remove(Facet.REPEAT);
    // The name of a study and its label are left out where the settings tell the groups apart.
    for (Facet wordy : List.of(Facet.LABEL, Facet.STUDY)) {
      List<Facet> without = facets.stream().filter(facet -> facet != wordy).toList();
      if (count(without) == count(facets)) {
        facets.remove(wordy);
      }
    }
    List<Facet> named = facets.isEmpty() ? List.of(Facet.MESH, Facet.KERNEL, Facet.LAYER) : facets;
    return entries.stream()
        .collect(
            Collectors.groupingBy(
                entry -> shortened(Facet.describe(entry, named)),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private long count(List<Facet> facets) {
    return entries.stream().map(entry -> Facet.describe(entry, facets)).distinct().count();
  }

  /** A hash keeps long names apart. */
  private static String shortened(String name) {
    String plain = Escapes.plain(name);
    return plain.length() <= 100
        ? plain
        : plain.substring(0, 90) + "... #" + Hashes.of(name).substring(0, 6);
  }

  private static String title(String title, Map<String, List<Entry>> groups) {
    return title
        + (groups.size() > MAX_CURVES
            ? " (first " + MAX_CURVES + " of " + groups.size() + " curves)"
            : "");
  }

  private static double median(List<Entry> entries, ToDoubleFunction<Entry> value) {
    double[] sorted = entries.stream().mapToDouble(value).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
