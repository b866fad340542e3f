package org.h2bem.plots.internal;

import java.awt.Color;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;

/** A colour scale between two values, through some colours. */
record Shades(double min, double max, int[] stops) {
  /** Points of the viridis scale, which gets steadily lighter. */
  private static final int[] RISING = {0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725};

  private static final int[] SIGNED = {0x2166AC, 0x92C5DE, 0xF7F7F7, 0xF4A582, 0xB2182B};
  private static final int STEPS = 64;

  static Shades rising(double min, double max) {
    double least = 1e-6 * Math.max(Math.abs(min), Math.abs(max)) + 1e-300;
    return max - min < least
        ? new Shades(min - least, max + least, RISING)
        : new Shades(min, max, RISING);
  }

  static Shades signed(double size) {
    return new Shades(-size, size, SIGNED);
  }

  /** Values beyond the ends get the ends' colours. */
  Color of(double value) {
    double position = Math.max(0, Math.min(1, (value - min) / (max - min))) * (stops.length - 1);
    int stop = Math.min((int) position, stops.length - 2);
    int rgb = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (stops[stop] >> shift) & 0xFF;
      int to = (stops[stop + 1] >> shift) & 0xFF;
      rgb |= (int) Math.round(from + (position - stop) * (to - from)) << shift;
    }
    return new Color(rgb);
  }

  PaintScaleLegend legend(String label) {
    LookupPaintScale scale = new LookupPaintScale(min, max, of(max));
    for (int step = 0; step < STEPS; step++) {
      scale.add(min + (max - min) * step / STEPS, of(min + (max - min) * step / (STEPS - 1)));
    }
    NumberAxis axis = Figure.axis(label, min, max);
    PaintScaleLegend legend = new PaintScaleLegend(scale, axis);
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setAxisLocation(AxisLocation.BOTTOM_OR_RIGHT);
    legend.setMargin(8, 12, 44, 0);
    return legend;
  }
}
