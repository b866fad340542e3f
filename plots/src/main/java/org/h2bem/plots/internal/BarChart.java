package org.h2bem.plots.internal;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.StackedBarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.data.category.DefaultCategoryDataset;

/** Horizontal stacked bars. The parts are dark and light in turn, so that they read in grey too. */
public final class BarChart {
  private static final int[] SHADES = {
    0x08306B, 0x9ECAE1, 0xD55E00, 0xFFFFFF, 0x3F8F6B, 0xFBD9A5, 0x000000, 0xBBBBBB
  };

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
    List<Color> colours =
        IntStream.range(0, parts.size())
            .mapToObj(part -> new Color(SHADES[part % SHADES.length]))
            .toList();
    for (int part = 0; part < parts.size(); part++) {
      renderer.setSeriesPaint(part, colours.get(part));
      renderer.setSeriesOutlinePaint(part, Color.DARK_GRAY);
    }
    CategoryAxis names = Figure.styled(new CategoryAxis());
    names.setMaximumCategoryLabelWidthRatio(0.45f);
    names.setMaximumCategoryLabelLines(3);
    names.setLowerMargin(0.01);
    names.setUpperMargin(0.01);
    NumberAxis values = Figure.styled(new NumberAxis(valueLabel));
    values.setNumberFormatOverride(Figure.format("#,##0.###"));
    CategoryPlot plot = new CategoryPlot(data, names, values, renderer);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.setRangeAxisLocation(AxisLocation.BOTTOM_OR_LEFT);
    plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
    int lines =
        Math.min(3, 1 + bars.keySet().stream().mapToInt(String::length).max().orElse(0) / 22);
    return new Figure(
            title,
            plot,
            true,
            Figure.COLUMN,
            90 + Figure.legendHeight(parts) + (8 + 15 * lines) * bars.size())
        .with(tex -> tex.bars(title, valueLabel, parts, colours, bars));
  }
}
