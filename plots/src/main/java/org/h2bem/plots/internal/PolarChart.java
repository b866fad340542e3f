package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jfree.chart.plot.PolarAxisLocation;
import org.jfree.chart.plot.PolarPlot;
import org.jfree.chart.renderer.DefaultPolarItemRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** A closed curve over the angle, which starts to the right and turns anticlockwise. */
public final class PolarChart {
  private PolarChart() {}

  /** The radii at equal steps around the circle. */
  public static Figure of(String title, String note, double[] radii) {
    XYSeries series = new XYSeries(title);
    IntStream.range(0, radii.length).forEach(k -> series.add(360.0 * k / radii.length, radii[k]));
    DefaultPolarItemRenderer renderer = new DefaultPolarItemRenderer();
    renderer.setShapesVisible(false);
    renderer.setSeriesPaint(0, Figure.colour(0));
    renderer.setSeriesStroke(0, new BasicStroke(2));
    PolarPlot plot =
        new PolarPlot(
            new XYSeriesCollection(series),
            Figure.axis("", 0, 1.05 * Arrays.stream(radii).max().orElse(1) + Double.MIN_NORMAL),
            renderer);
    plot.setAngleOffset(0);
    plot.setMargin(34);
    plot.setCounterClockwise(true);
    plot.setAngleLabelFont(Figure.TEXT);
    plot.setAngleGridlinePaint(Color.LIGHT_GRAY);
    plot.setRadiusGridlinePaint(Color.LIGHT_GRAY);
    plot.setRadiusMinorGridlinesVisible(false);
    plot.setAxisLocation(PolarAxisLocation.NORTH_LEFT);
    plot.setOutlineVisible(false);
    Figure figure = new Figure(title, plot, false, 700, 720);
    figure.chart().addSubtitle(new TextTitle(note, Figure.TEXT));
    return figure;
  }
}
