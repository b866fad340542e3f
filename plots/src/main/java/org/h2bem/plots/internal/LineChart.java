package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DefaultDrawingSupplier;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.data.Range;
import org.jfree.data.general.DatasetUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.jspecify.annotations.Nullable;

/** Curves over one axis. Each has its own colour and marker, so that it reads in grey too. */
public final class LineChart {
  private static final float[][] DASHES = {{1e6f}, {2, 4}, {8, 5}};

  /** How an axis is divided. */
  public enum Scale {
    /** Linear from zero. */
    LINEAR,
    /** Linear, over the range of the values. */
    CLOSE,
    /** Linear, with whole numbers. */
    COUNT,
    /** Logarithmic, with powers of two. */
    SIZE,
    /** Logarithmic, with powers of ten. */
    DECADES;

    public boolean isLogarithmic() {
      return this == SIZE || this == DECADES;
    }
  }

  /** Where a curve comes from, which decides its line. */
  public enum Kind {
    /** Solid, with filled markers. */
    MEASURED,
    /** Dotted, without markers. */
    MODEL,
    /** Dashed, with open markers. */
    QUOTED
  }

  /** An axis; the label names the unit. If it has names, they stand at 0, 1, 2 and so on. */
  public record Axis(String label, Scale scale, List<String> names) {
    public Axis(String label, Scale scale) {
      this(label, scale, List.of());
    }
  }

  /** A value, with the range of its repeats. */
  public record Point(double value, double least, double most) {}

  /** A curve from x to y. Curves of one family share colour and marker. */
  public record Curve(String name, Kind kind, int family, Map<Double, Point> points) {
    /** One without repeats. */
    public static Curve of(String name, Kind kind, int family, Map<Double, Double> values) {
      Map<Double, Point> points = new TreeMap<>();
      values.forEach((x, y) -> points.put(x, new Point(y, y, y)));
      return new Curve(name, kind, family, points);
    }
  }

  private LineChart() {}

  /** A lone curve has no legend. */
  public static Figure of(String title, Axis x, Axis y, List<Curve> curves) {
    List<String> legend = curves.size() > 1 ? curves.stream().map(Curve::name).toList() : List.of();
    return new Figure(
            title,
            plot(x, y, curves),
            !legend.isEmpty(),
            Figure.COLUMN,
            310 + Figure.legendHeight(legend))
        .with(tex -> tex.lines(title, x, y, curves));
  }

  private static XYPlot plot(Axis x, Axis y, List<Curve> curves) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDefaultLinesVisible(x.names.isEmpty());
    renderer.setDrawXError(false);
    renderer.setDrawYError(
        curves.stream()
            .flatMap(curve -> curve.points.values().stream())
            .anyMatch(point -> point.least < point.most));
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendLine(new Line2D.Double(-12, 0, 12, 0));
    renderer.setLegendItemLabelGenerator(
        (dataset, index) -> Figure.wrapped(curves.get(index).name));
    Shape[] markers = DefaultDrawingSupplier.DEFAULT_SHAPE_SEQUENCE;
    for (int i = 0; i < curves.size(); i++) {
      Curve curve = curves.get(i);
      YIntervalSeries series = new YIntervalSeries(i);
      curve.points.forEach(
          (at, point) -> {
            if (point.least > 0 || y.scale != Scale.DECADES) {
              series.add(at, point.value, point.least, point.most);
            }
          });
      data.addSeries(series);
      renderer.setSeriesPaint(i, Figure.colour(curve.family));
      renderer.setSeriesShape(i, markers[curve.family % markers.length]);
      renderer.setSeriesShapesVisible(i, curve.kind != Kind.MODEL);
      renderer.setSeriesShapesFilled(i, curve.kind == Kind.MEASURED);
      renderer.setSeriesStroke(
          i,
          new BasicStroke(
              1.7f,
              BasicStroke.CAP_BUTT,
              BasicStroke.JOIN_ROUND,
              1,
              DASHES[curve.kind.ordinal()],
              0));
    }
    XYPlot plot =
        new XYPlot(
            data,
            axis(x, DatasetUtils.findDomainBounds(data)),
            axis(y, DatasetUtils.findRangeBounds(data)),
            renderer);
    plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    return plot;
  }

  private static ValueAxis axis(Axis axis, @Nullable Range range) {
    double min = range == null ? 1 : range.getLowerBound();
    double max = range == null ? 1 : range.getUpperBound();
    if (!axis.names.isEmpty()) {
      SymbolAxis names =
          Figure.styled(new SymbolAxis(axis.label, axis.names.toArray(String[]::new)));
      names.setGridBandsVisible(false);
      names.setVerticalTickLabels(
          axis.names.stream().mapToInt(String::length).max().orElse(0) * axis.names.size() > 36);
      return names;
    }
    if (axis.scale.isLogarithmic()) {
      return Figure.styled(
          new LogarithmicAxis(axis.label, axis.scale == Scale.SIZE ? 2 : 10, min, max));
    }
    double margin = 0.08 * (max - min) + (max > min ? 0 : 0.1 * Math.abs(max)) + 1e-300;
    NumberAxis linear =
        axis.scale == Scale.LINEAR
            ? Figure.axis(axis.label, Math.min(0, min), max > 0 ? 1.06 * max : 1)
            : Figure.axis(axis.label, min - margin, max + margin);
    if (axis.scale == Scale.COUNT) {
      linear.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    return linear;
  }
}
