package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DefaultDrawingSupplier;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Curves over one axis. Each has its own colour and marker, so that it reads in grey too. */
public final class LineChart {
  private static final float[][] DASHES = {{1e6f}, {2, 4}, {8, 5}};

  /** How an axis is divided. */
  public enum Scale {
    /** Linear from zero. */
    LINEAR,
    /** Linear, with whole numbers. */
    COUNT,
    /** Logarithmic, with powers of two. */
    SIZE,
    /** Logarithmic, with powers of ten. */
    DECADES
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

  /** An axis; the label names the unit. */
  public record Axis(String label, Scale scale) {}

  /** A curve from x to y. Curves of one family share colour and marker. */
  public record Curve(String name, Kind kind, int family, Map<Double, Double> points) {}

  private LineChart() {}

  public static Figure of(String title, Axis x, Axis y, List<Curve> curves) {
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendLine(new Line2D.Double(-12, 0, 12, 0));
    renderer.setLegendItemLabelGenerator((dataset, index) -> curves.get(index).name);
    Shape[] markers = DefaultDrawingSupplier.DEFAULT_SHAPE_SEQUENCE;
    for (int i = 0; i < curves.size(); i++) {
      Curve curve = curves.get(i);
      XYSeries series = new XYSeries(i);
      curve.points.forEach(
          (at, value) -> {
            if (value > 0 || y.scale != Scale.DECADES) {
              series.add(at, value);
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
            axis(x, data.getDomainLowerBound(false), data.getDomainUpperBound(false)),
            axis(y, data.getRangeLowerBound(false), data.getRangeUpperBound(false)),
            renderer);
    plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    return new Figure(title, plot, true, 820, 440 + 20 * curves.size());
  }

  private static ValueAxis axis(Axis axis, double least, double most) {
    if (axis.scale == Scale.LINEAR || axis.scale == Scale.COUNT) {
      NumberAxis linear = Figure.styled(new NumberAxis(axis.label));
      linear.setNumberFormatOverride(Figure.format("#,##0.###"));
      if (axis.scale == Scale.COUNT) {
        linear.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
      }
      return linear;
    }
    double min = Double.isNaN(least) ? 1 : least;
    double max = Double.isNaN(most) ? 1 : most;
    LogAxis log = Figure.styled(new LogAxis(axis.label));
    log.setNumberFormatOverride(Figure.format(min < 0.01 ? "0E0" : "#,##0.###"));
    if (axis.scale == Scale.SIZE) {
      log.setBase(2);
      log.setRange(min / 1.5, max * 1.5);
      log.setTickUnit(new NumberTickUnit(max / min > 300 ? 2 : 1));
    } else {
      log.setRange(
          Math.pow(10, Math.floor(Math.log10(min))) / 1.3,
          1.3 * Math.pow(10, Math.ceil(Math.log10(max))));
      log.setTickUnit(new NumberTickUnit(max / min > 1e12 ? 2 : 1, Figure.format("0"), 9));
      log.setMinorTickMarksVisible(max / min <= 1e12);
    }
    return log;
  }
}
