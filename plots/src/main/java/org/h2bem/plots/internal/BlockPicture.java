package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Paint;
import java.util.List;
import org.jfree.chart.annotations.XYBoxAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.data.xy.XYSeriesCollection;

/** The blocks of a matrix, coloured by a value on a scale that gets steadily lighter. */
public final class BlockPicture {

  private static final Color NO_VALUE = new Color(0xF4F4F4);
  private static final Color BEYOND = new Color(0xD55E00);

  /** Rows and columns with exclusive ends. A value of NaN leaves the block grey. */
  public record Cell(int rowStart, int rowEnd, int columnStart, int columnEnd, double value) {}

  private BlockPicture() {}

  /** Values run from 0 to {@code max}; larger ones are drawn in orange. */
  public static Figure of(
      String title, String note, String valueLabel, double max, List<Cell> cells) {
    Shades shades = Shades.rising(0, max);
    NumberAxis columns =
        Figure.axis(
            "column (position in the cluster tree)",
            0,
            cells.stream().mapToInt(Cell::columnEnd).max().orElse(1));
    NumberAxis rows =
        Figure.axis(
            "row (position in the cluster tree)",
            0,
            cells.stream().mapToInt(Cell::rowEnd).max().orElse(1));
    rows.setInverted(true);
    XYPlot plot = new XYPlot(new XYSeriesCollection(), columns, rows, new XYLineAndShapeRenderer());
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    for (Cell cell : cells) {
      Paint fill =
          Double.isNaN(cell.value) ? NO_VALUE : cell.value > max ? BEYOND : shades.of(cell.value);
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

    Figure figure = new Figure(title, plot, false, 820, 760);
    figure.chart().addSubtitle(new TextTitle(note, Figure.TEXT));
    figure.chart().addSubtitle(shades.legend(valueLabel));
    return figure;
  }
}
