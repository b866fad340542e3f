package org.h2bem.experiments.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.input.ParameterValues;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Layout;
import org.h2bem.experiments.internal.study.Study;
import org.h2bem.plots.internal.Figure;
import org.h2bem.plots.internal.LineChart;
import org.h2bem.plots.internal.LineChart.Axis;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Point;
import org.h2bem.plots.internal.LineChart.Scale;
import org.jspecify.annotations.Nullable;

/**
 * Some variables against another. A curve follows one setting: x itself, or for a measured x the
 * first that was swept. Cases that differ in any other setting go to different curves, and repeats
 * enter by their median.
 */
final class Plot {
  private static final int MAX_PANELS = 12;

  private final List<Entry> entries;
  private final Variable x;
  private final List<Variable> y;
  private String title;
  private List<Variable> series = List.of();
  private @Nullable Variable panels;
  private String log = "";
  private Overlay overlay = (members, curves) -> curves;

  /** Adds curves to those of a panel's cases, such as fits. */
  interface Overlay {
    List<Curve> apply(List<Entry> members, List<Curve> curves);
  }

  Plot(List<Entry> entries, Variable x, List<Variable> y) {
    this.entries =
        entries.stream()
            .filter(
                entry ->
                    (!x.text().apply(entry).isEmpty() || !Double.isNaN(x.number(entry)))
                        && y.stream().anyMatch(figure -> !Double.isNaN(figure.number(entry))))
            .toList();
    this.x = x;
    this.y = y;
    String words = commonWords();
    title =
        words.substring(0, 1).toUpperCase(Locale.ROOT)
            + words.substring(1)
            + " against "
            + x.words();
  }

  /** The chart that a user has asked for, with its file name. */
  static Map.Entry<String, Figure> of(Layout.Chart chart, List<Entry> all) {
    Variables known = Variables.of(all);
    chart.keys().forEach(known::get);
    List<Entry> chosen = where(chart.where(), all, known);
    Variable x =
        chart.x().isEmpty()
            ? Variables.swept(chosen).stream().findFirst().orElse(Variable.setting(Facet.N))
            : known.get(chart.x());
    List<Variable> y =
        (chart.y().isEmpty() ? Stream.of(Variables.SECONDS) : chart.y().stream().map(known::get))
            .map(figure -> chart.perUnknown() ? figure.perUnknown() : figure)
            .toList();
    Plot plot = new Plot(chosen, x, y).logarithmic(chart.log());
    plot.series = chart.series().stream().map(known::get).toList();
    plot.panels = chart.panels().isEmpty() ? null : known.get(chart.panels());
    plot.title =
        chart.title().isEmpty()
            ? plot.title
                + chart.where().stream()
                    .map(condition -> ", " + condition.replace('_', ' ').replace("=", " "))
                    .collect(Collectors.joining())
            : chart.title();
    String name =
        Stream.concat(y.stream(), Stream.of(x))
            .map(variable -> Study.safeName(variable.key()))
            .collect(Collectors.joining("-"));
    return Map.entry(
        name,
        plot.figure()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the chart "
                            + name
                            + " has nothing to show: no finished case has these values"
                            + (chart.log().isEmpty() ? "" : " above 0"))));
  }

  /** Conditions on one key are alternatives. */
  private static List<Entry> where(List<String> conditions, List<Entry> all, Variables known) {
    List<Entry> left = all;
    for (List<String[]> choices :
        conditions.stream()
            .map(condition -> condition.split("=", 2))
            .collect(Collectors.groupingBy(parts -> known.get(parts[0]).key()))
            .values()) {
      Variable variable = known.get(choices.get(0)[0]);
      List<Entry> before = left;
      left =
          before.stream()
              .filter(
                  entry ->
                      choices.stream()
                          .map(parts -> parts[1].strip())
                          .anyMatch(value -> matches(variable, entry, value)))
              .toList();
      if (left.isEmpty()) {
        throw new IllegalArgumentException(
            "no case has "
                + String.join("=", choices.get(0))
                + "; the values are "
                + before.stream()
                    .map(variable.text())
                    .distinct()
                    .collect(Collectors.joining(", ")));
      }
    }
    return left;
  }

  private static boolean matches(Variable variable, Entry entry, String value) {
    return value.equalsIgnoreCase(variable.text().apply(entry))
        || (ParameterValues.isReal(value) && Double.parseDouble(value) == variable.number(entry))
        || Arrays.stream(Key.values())
            .anyMatch(
                key ->
                    key != Key.PARAMS
                        && key.stored().equals(variable.key())
                        && value.equalsIgnoreCase(entry.settings().text(key)));
  }

  Plot titled(String other) {
    title = other;
    return this;
  }

  Plot inPanels(@Nullable Variable each) {
    panels = each;
    return this;
  }

  Plot logarithmic(String axes) {
    log = axes;
    return this;
  }

  Plot with(Overlay more) {
    overlay = more;
    return this;
  }

  /** Those of the y axis: what all of its variables begin with. */
  private String commonWords() {
    List<String> heads =
        y.stream()
            .map(figure -> figure.words().replaceFirst("(,| of ).*?( per unknown)?$", "$2"))
            .distinct()
            .toList();
    return y.size() == 1 ? y.get(0).words() : String.join(", ", heads);
  }

  /** None if there is nothing to show. */
  Optional<Figure> figure() {
    Variable each = panels;
    Map<String, List<Entry>> byPanel =
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    entry -> each == null ? "" : each.phrase().apply(entry),
                    LinkedHashMap::new,
                    Collectors.toList()));
    if (byPanel.size() > MAX_PANELS) {
      throw new IllegalArgumentException(
          "there would be "
              + byPanel.size()
              + " panels; choose at most "
              + MAX_PANELS
              + " with where");
    }
    Variable along =
        x.isSetting()
            ? x
            : Variables.swept(entries).stream()
                .filter(
                    setting ->
                        Stream.concat(series.stream(), Stream.ofNullable(each))
                            .noneMatch(other -> other.key().equals(setting.key())))
                .min(
                    Comparator.comparing(
                        setting ->
                            x.key().equals("unknowns") == setting.key().equals("eps")
                                || !setting.key().matches("eps|accuracy|degree|factor_eps")))
                .orElse(Variable.setting(Facet.N));
    Groups groups = Groups.inPanels(byPanel.values(), along, series);
    List<String> names =
        x.isNumeric(entries) ? List.of() : entries.stream().map(x.text()).distinct().toList();
    Variable across = scaled(x, List.of(x), "x");
    Variable up = scaled(y.get(0), y, "y");
    Axis xAxis =
        new Axis(
            x.label(),
            names.isEmpty() ? across.scale() : Scale.CLOSE,
            names.stream().map(Groups::shortened).toList());
    Axis yAxis =
        new Axis(
            commonWords()
                + y.stream()
                    .map(Variable::unit)
                    .filter(unit -> !unit.isEmpty())
                    .distinct()
                    .map(unit -> " / " + unit)
                    .collect(Collectors.joining()),
            up.scale());
    List<Figure> figures = new ArrayList<>();
    byPanel.forEach(
        (panel, members) -> {
          List<Curve> curves =
              curves(
                  groups,
                  members,
                  along,
                  entry ->
                      names.isEmpty() ? x.number(entry) : names.indexOf(x.text().apply(entry)));
          curves.forEach(
              curve ->
                  curve
                      .points()
                      .entrySet()
                      .removeIf(
                          point ->
                              (xAxis.scale().isLogarithmic() && point.getKey() <= 0)
                                  || (yAxis.scale().isLogarithmic()
                                      && point.getValue().least() <= 0)));
          curves.removeIf(curve -> curve.points().isEmpty());
          if (!curves.isEmpty()) {
            figures.add(
                LineChart.of(
                    Escapes.plain(groups.title(title + (panel.isEmpty() ? "" : ", " + panel))),
                    xAxis,
                    yAxis,
                    overlay.apply(members, curves)));
          }
        });
    return figures.isEmpty() ? Optional.empty() : Optional.of(Figure.beside(title, figures));
  }

  private Variable scaled(Variable first, List<Variable> all, String axis) {
    DoubleSummaryStatistics values =
        all.stream()
            .flatMapToDouble(variable -> entries.stream().mapToDouble(variable::number))
            .filter(value -> !Double.isNaN(value))
            .summaryStatistics();
    if (log.isEmpty()) {
      return first.fitted(values);
    }
    return log.contains(axis) == first.scale().isLogarithmic()
        ? first
        : first.on(log.contains(axis) ? Scale.DECADES : Scale.CLOSE);
  }

  /** With several y, a lone group gives each its own colour; otherwise the second is dashed. */
  private List<Curve> curves(
      Groups groups, List<Entry> members, Variable along, ToDoubleFunction<Entry> place) {
    List<Curve> curves = new ArrayList<>();
    List<Map.Entry<String, List<Entry>>> drawn = groups.drawn();
    boolean paired = drawn.size() > 1 && y.size() == 2;
    for (int k = 0; k < drawn.size() * y.size(); k++) {
      Variable figure = y.get(k % y.size());
      Map.Entry<String, List<Entry>> group = drawn.get(k / y.size());
      Map<Double, Point> points = new TreeMap<>();
      group.getValue().stream()
          .filter(entry -> members.contains(entry) && !Double.isNaN(figure.number(entry)))
          .collect(Collectors.groupingBy(along.text()))
          .values()
          .forEach(
              repeats -> points.put(Groups.median(repeats, place).value(), point(repeats, figure)));
      String name =
          y.size() == 1
              ? group.getKey()
              : drawn.size() == 1 ? figure.words() : group.getKey() + ": " + figure.words();
      curves.add(
          new Curve(
              name,
              paired && k % 2 == 1 ? Kind.QUOTED : Kind.MEASURED,
              paired ? k / 2 : k,
              points));
    }
    return curves;
  }

  /** The bar of a case's time spans its turns. */
  private static Point point(List<Entry> repeats, Variable figure) {
    Point median = Groups.median(repeats, figure::number);
    boolean timed =
        figure.key().matches("(product_)?seconds")
            && repeats.stream().allMatch(entry -> entry.has("fastest_seconds"));
    Function<String, Point> turn =
        key ->
            Groups.median(
                repeats,
                entry ->
                    figure.number(entry) * entry.figure(key) / Variables.SECONDS.number(entry));
    return timed
        ? new Point(
            median.value(),
            turn.apply("fastest_seconds").least(),
            turn.apply("slowest_seconds").most())
        : median;
  }
}
