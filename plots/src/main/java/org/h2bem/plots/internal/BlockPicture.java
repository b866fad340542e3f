package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Paint;
import java.util.List;
import org.jfree.chart.annotations.XYBoxAnnotation;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.XYSeriesCollection;

/** The blocks of a matrix, coloured by a value on a scale that gets steadily lighter. */
public final class BlockPicture {
  /** Points of the viridis scale. */
  private static final int[] STOPS = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};

  private static final int SHADES = 64;
  private static final Color NO_VALUE = new Color(0xF4F4F4);
  private static final Color BEYOND = new Color(0xD55E00);

  /** Rows and columns with exclusive ends. A value of NaN leaves the block grey. */
  public record Cell(int rowStart, int rowEnd, int columnStart, int columnEnd, double value) {}

  private BlockPicture() {}

  /** Values run from 0 to {@code max}; larger ones are drawn in orange. */
  public static Figure of(
      String title, String note, String valueLabel, double max, List<Cell> cells) {
    LookupPaintScale scale = new LookupPaintScale(0, max, BEYOND);
    for (int shade = 0; shade < SHADES; shade++) {
      scale.add(max * shade / SHADES, colour(shade / (SHADES - 1.0)));
    }
    NumberAxis columns =
        axis(
            "column (position in the cluster tree)",
            cells.stream().mapToInt(Cell::columnEnd).max().orElse(1));
    NumberAxis rows =
        axis(
            "row (position in the cluster tree)",
            cells.stream().mapToInt(Cell::rowEnd).max().orElse(1));
    rows.setInverted(true);
    XYPlot plot = new XYPlot(new XYSeriesCollection(), columns, rows, new XYLineAndShapeRenderer());
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    for (Cell cell : cells) {
      Paint fill = Double.isNaN(cell.value) ? NO_VALUE : scale.getPaint(cell.value);
      // The row axis points down, so a box starts at its last row.
      plot.addAnnotation(
          new XYBoxAnnotation(
              cell.columnStart,
              cell.rowEnd,
              cell.columnEnd,
              cell.rowStart,
              new BasicStroke(0.3f),
              Color.GRAY,
              fill),
          false);
    }
    PaintScaleLegend legend = new PaintScaleLegend(scale, axis(valueLabel, max));
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    legend.setMargin(8, 12, 44, 0);
    Figure figure = new Figure(title, plot, false, 820, 760);
    figure.chart().addSubtitle(new TextTitle(note, Figure.TEXT));
    figure.chart().addSubtitle(legend);
    return figure;
  }

  private static NumberAxis axis(String label, double max) {
    NumberAxis axis = Figure.styled(new NumberAxis(label));
    axis.setRange(0, max);
    axis.setNumberFormatOverride(Figure.format("#,##0.##"));
    return axis;
  }

  private static Color colour(double share) {
    double position = share * (STOPS.length - 1);
    int stop = Math.min((int) position, STOPS.length - 2);
    int rgb = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (STOPS[stop] >> shift) & 0xFF;
      int to = (STOPS[stop + 1] >> shift) & 0xFF;
      rgb |= (int) Math.round(from + (position - stop) * (to - from)) << shift;
    }
    return new Color(rgb);
  }
}
