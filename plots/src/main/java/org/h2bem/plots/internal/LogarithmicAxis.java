package org.h2bem.plots.internal;

import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/**
 * A logarithmic axis with round numbers, as many as have room. None reaches into the corner, where
 * the other axis has its first.
 */
final class LogarithmicAxis extends LogAxis {
  private static final long serialVersionUID = 1;

  /** The least space between two labels. */
  private static final double GAP = 9;

  private final int base;

  /** For a base of 2 or 10. */
  LogarithmicAxis(String label, int base, double min, double max) {
    super(label);
    this.base = base;
    double margin = Math.max(Math.pow(max / min, 0.08), max > 1.5 * min ? 1.1 : 1.6);
    setSmallestValue(Double.MIN_NORMAL);
    setRange(min / margin, max * margin);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
    FontMetrics font = canvas.getFontMetrics(getTickLabelFont());
    boolean horizontal = RectangleEdge.isTopOrBottom(edge);
    for (int thinning = base == 10 && getUpperBound() < 300 * getLowerBound() ? 0 : 1;
        ;
        thinning++) {
      List<NumberTick> ticks = new ArrayList<>();
      double end = Double.NEGATIVE_INFINITY;
      boolean fits = true;
      for (double value : values(thinning)) {
        String text =
            Figure.format(getLowerBound() < 1e-3 || getUpperBound() > 1e7 ? "0.#E0" : "#,##0.###")
                .format(value);
        double at = (horizontal ? 1 : -1) * valueToJava2D(value, area, edge);
        double half = (horizontal ? font.stringWidth(text) : font.getAscent()) / 2.0;
        if (!horizontal || at - half >= area.getMinX() - 2) {
          fits &= at - half >= end + GAP;
          end = at + half;
          ticks.add(
              new NumberTick(
                  TickType.MAJOR,
                  value,
                  text,
                  horizontal ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT,
                  TextAnchor.CENTER,
                  0));
        }
      }
      if (fits) {
        return ticks;
      }
    }
  }

  /** Every so-manyth power from the first; for 0, also 2 and 5 times each. */
  private List<Double> values(int thinning) {
    List<Double> values = new ArrayList<>();
    int first = (int) Math.ceil(Math.log(getLowerBound()) / Math.log(base));
    for (int power = first - Math.max(1, thinning);
        Math.pow(base, power) <= getUpperBound();
        power += Math.max(1, thinning)) {
      for (int factor : thinning == 0 ? new int[] {1, 2, 5} : new int[] {1}) {
        values.add(factor * Math.pow(base, power));
      }
    }
    values.removeIf(value -> !getRange().contains(value));
    return values;
  }
}
