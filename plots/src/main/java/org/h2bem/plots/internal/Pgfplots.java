package org.h2bem.plots.internal;

import java.awt.Color;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.plots.internal.LineChart.Axis;
import org.h2bem.plots.internal.LineChart.Curve;
import org.h2bem.plots.internal.LineChart.Kind;
import org.h2bem.plots.internal.LineChart.Point;

/**
 * Charts as pictures for LaTeX's package pgfplots, with their data.
 *
 * @param text makes a label safe for LaTeX
 */
record Pgfplots(UnaryOperator<String> text) {
  private static final String[] MARKS = {
    "square", "o", "triangle", "diamond", "pentagon", "star", "x", "+"
  };
  private static final String[] LINES = {"solid", "dotted", "dashed"};

  private String begin(String title) {
    return "\\begin{tikzpicture}[baseline=(current bounding box.north)]\n\\begin{axis}[width=7.4cm, font=\\footnotesize, legend cell align=left,\n"
        + "  title style={align=center, text width=6.5cm}, title={"
        + text.apply(title)
        + "},\n"
        + "  legend style={draw=none, at={(0.5,0)}, yshift=-10mm, anchor=north, nodes={text width=5.6cm}},\n";
  }

  private static String end() {
    return "\\end{axis}\n\\end{tikzpicture}\n";
  }

  String lines(String title, Axis x, Axis y, List<Curve> curves) {
    StringBuilder out =
        new StringBuilder(begin(title))
            .append("  height=6cm, grid=major,\n")
            .append(axis("x", x))
            .append(axis("y", y))
            .append("]\n");
    for (Curve curve : curves) {
      String mark = MARKS[curve.family() % MARKS.length];
      out.append(
          String.format(
              Locale.ROOT,
              "\\addplot[color=%s, thick, %s, mark=%s, mark options={solid}, error bars/y dir=both, error bars/y explicit] coordinates {%n",
              colour(Figure.colour(curve.family())),
              x.names().isEmpty() ? LINES[curve.kind().ordinal()] : "only marks",
              curve.kind() == Kind.MODEL
                  ? "none"
                  : curve.kind() == Kind.QUOTED || curve.family() % MARKS.length > 4
                      ? mark
                      : mark.equals("o") ? "*" : mark + "*"));
      curve.points().forEach((at, point) -> out.append(coordinate(at, point)));
      out.append("};\n");
      if (curves.size() > 1) {
        out.append("\\addlegendentry{").append(text.apply(curve.name())).append("}\n");
      }
    }
    return out + end();
  }

  private static String coordinate(double at, Point point) {
    return String.format(Locale.ROOT, "  (%.9g, %.9g)", at, point.value())
        + (point.least() < point.most()
            ? String.format(
                Locale.ROOT,
                " += (0, %.3g) -= (0, %.3g)",
                point.most() - point.value(),
                point.value() - point.least())
            : "")
        + "\n";
  }

  private String axis(String name, Axis axis) {
    String scale =
        switch (axis.scale()) {
          case SIZE -> "@mode=log, log basis @=2, ";
          case DECADES -> "@mode=log, ";
          case LINEAR -> "@min=0, ";
          case CLOSE, COUNT -> "";
        };
    return "  "
        + scale.replace("@", name)
        + names(name, axis.names())
        + name
        + "label={"
        + text.apply(axis.label())
        + "},\n";
  }

  private String names(String axis, List<String> names) {
    return names.isEmpty()
        ? ""
        : axis
            + "tick={"
            + IntStream.range(0, names.size())
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(","))
            + "}, "
            + axis
            + "ticklabels={"
            + names.stream()
                .map(name -> "{" + text.apply(name) + "}")
                .collect(Collectors.joining(","))
            + "}, ";
  }

  String bars(
      String title,
      String valueLabel,
      List<String> parts,
      List<Color> colours,
      Map<String, double[]> bars) {
    StringBuilder out =
        new StringBuilder(begin(title))
            .append(
                "  xbar stacked, xmin=0, y dir=reverse, y=8mm, enlarge y limits={abs=0.6}, bar width=4mm, yticklabel style={align=right, text width=4cm},\n  ")
            .append(names("y", List.copyOf(bars.keySet())))
            .append("xlabel={")
            .append(text.apply(valueLabel))
            .append("}]\n");
    for (int part = 0; part < parts.size(); part++) {
      out.append("\\addplot[fill=").append(colour(colours.get(part))).append("] coordinates {");
      int row = 0;
      for (double[] values : bars.values()) {
        out.append(String.format(Locale.ROOT, " (%.6g, %d)", values[part], row++));
      }
      out.append("};\n\\addlegendentry{").append(text.apply(parts.get(part))).append("}\n");
    }
    return out + end();
  }

  private static String colour(Color colour) {
    return "{rgb,255:red,"
        + colour.getRed()
        + ";green,"
        + colour.getGreen()
        + ";blue,"
        + colour.getBlue()
        + "}";
  }
}
