package org.h2bem.plots.internal;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.StackedBarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.data.category.DefaultCategoryDataset;

/** Horizontal stacked bars. The parts go from dark to light, so that they read in grey too. */
public final class BarChart {
  private static final int[] SHADES = {0x08306B, 0x4292C6, 0xC6DBEF, 0xFFFFFF};

  private BarChart() {}

  /** One bar for each entry, with one value for each part. */
  public static Figure of(
      String title, String valueLabel, List<String> parts, Map<String, double[]> bars) {
    DefaultCategoryDataset data = new DefaultCategoryDataset();
    bars.forEach(
        (name, values) -> {
          for (int part = 0; part < parts.size(); part++) {
            data.addValue(values[part], parts.get(part), name);
          }
        });
    StackedBarRenderer renderer = new StackedBarRenderer();
    renderer.setBarPainter(new StandardBarPainter());
    renderer.setShadowVisible(false);
    renderer.setDrawBarOutline(true);
    for (int part = 0; part < parts.size(); part++) {
      renderer.setSeriesPaint(part, new Color(SHADES[part % SHADES.length]));
      renderer.setSeriesOutlinePaint(part, Color.DARK_GRAY);
    }
    CategoryAxis names = Figure.styled(new CategoryAxis());
    names.setMaximumCategoryLabelWidthRatio(0.6f);
    names.setLowerMargin(0.01);
    names.setUpperMargin(0.01);
    NumberAxis values = Figure.styled(new NumberAxis(valueLabel));
    values.setNumberFormatOverride(Figure.format("#,##0.###"));
    CategoryPlot plot = new CategoryPlot(data, names, values, renderer);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.setRangeAxisLocation(AxisLocation.BOTTOM_OR_LEFT);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    return new Figure(title, plot, true, 820, 140 + 22 * bars.size());
  }
}
