package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Paint;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.annotations.XYBoxAnnotation;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.title.TextTitle;
import org.jfree.data.xy.XYSeriesCollection;

/** The blocks of a matrix, coloured by a value on a scale that gets steadily lighter. */
public final class BlockPicture {

  private static final Color NO_VALUE = new Color(0xC8C8C8);
  private static final Color BEYOND = new Color(0xFDB863);

  /**
   * A block gets its number from this share of the sides on, and is drawn at all from the second.
   */
  private static final double LABELLED = 1 / 19.0;

  /** Shares take the dark part of the scale, so that orange is lighter than all of them in grey. */
  private static final double DARK_SHARE_END = 1.7;

  private static final double VISIBLE = 1 / 600.0;

  /** Rows and columns with exclusive ends. A value of NaN leaves the block grey. */
  public record Cell(int rowStart, int rowEnd, int columnStart, int columnEnd, double value) {}

  private BlockPicture() {}

  /** With whole numbers, which the large blocks show. */
  public static Figure ofRanks(String title, String note, List<Cell> cells) {
    return of(
        title,
        note,
        "rank",
        Math.max(
            1, cells.stream().mapToDouble(Cell::value).filter(rank -> rank > 0).max().orElse(1)),
        true,
        cells);
  }

  /** With values from 0 to 1; larger ones are drawn in orange. */
  public static Figure ofShares(String title, String note, String valueLabel, List<Cell> cells) {
    return of(title, note, valueLabel, 1, false, cells);
  }

  private static Figure of(
      String title, String note, String valueLabel, double max, boolean whole, List<Cell> cells) {
    Shades shades = Shades.rising(0, whole ? max : DARK_SHARE_END);
    NumberAxis columns =
        Figure.axis(
            "column, in the order of the clusters",
            0,
            cells.stream().mapToInt(Cell::columnEnd).max().orElse(1));
    NumberAxis rows = Figure.axis("row", 0, cells.stream().mapToInt(Cell::rowEnd).max().orElse(1));
    rows.setInverted(true);
    XYPlot plot = new XYPlot(new XYSeriesCollection(), columns, rows, new XYLineAndShapeRenderer());
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    List<XYTextAnnotation> numbers = new ArrayList<>();
    for (Cell cell : cells) {
      double side =
          Math.min(
              (cell.rowEnd - cell.rowStart) / rows.getUpperBound(),
              (cell.columnEnd - cell.columnStart) / columns.getUpperBound());
      if (side < VISIBLE && cells.size() > 20_000 && !(cell.value > max)) {
        continue;
      }
      if (whole && side >= LABELLED && !Double.isNaN(cell.value)) {
        XYTextAnnotation number =
            new XYTextAnnotation(
                Long.toString(Math.round(cell.value)),
                (cell.columnStart + cell.columnEnd) / 2.0,
                (cell.rowStart + cell.rowEnd) / 2.0);
        number.setFont(Figure.TEXT.deriveFont(10f));
        number.setPaint(cell.value < 0.6 * max ? Color.WHITE : Color.BLACK);
        numbers.add(number);
      }
      Paint fill =
          Double.isNaN(cell.value) ? NO_VALUE : cell.value > max ? BEYOND : shades.of(cell.value);
      // The row axis points down, so a box starts at its last row.
      plot.addAnnotation(
          new XYBoxAnnotation(
              cell.columnStart,
              cell.rowEnd,
              cell.columnEnd,
              cell.rowStart,
              new BasicStroke((float) Math.min(0.7, 0.1 + 15 * side)),
              Double.isNaN(cell.value) || cell.value > (whole ? max / 2 : max)
                  ? Color.BLACK
                  : Color.WHITE,
              fill),
          false);
    }
    numbers.forEach(number -> plot.addAnnotation(number, false));

    Figure figure = new Figure(title, plot, false, Figure.COLUMN + 60, 450);
    plot.setBackgroundPaint(NO_VALUE);
    figure.chart().addSubtitle(new TextTitle(note, Figure.TEXT.deriveFont(12f)));
    PaintScaleLegend legend = shades.legend(valueLabel);
    legend.getAxis().setRange(0, max);
    if (whole) {
      legend.getAxis().setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
    }
    figure.chart().addSubtitle(legend);
    return figure;
  }
}
