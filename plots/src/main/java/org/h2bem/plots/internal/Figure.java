package org.h2bem.plots.internal;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.StringWriter;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.Axis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.ui.RectangleInsets;
import org.w3c.dom.Document;

/** A finished chart, which can be drawn as PNG and as SVG without a display. */
public final class Figure {
  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart; without the yellow. */
  private static final int[] PALETTE = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000
  };

  private static final int PNG_SCALE = 2;

  private final JFreeChart chart;
  private final int width;
  private final int height;

  /** The panels to the right of this one. */
  private final List<Figure> neighbours = new ArrayList<>();

  private String title;

  Figure(String title, Plot plot, boolean legend, int width, int height) {
    this.title = title;
    this.width = width;
    this.height = height;
    plot.setBackgroundPaint(Color.WHITE);
    chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD, 15), plot, legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 6, 6, 26));
    if (legend) {
      chart.getLegend().setItemFont(TEXT.deriveFont(12f));
      chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
    }
  }

  /** Panels of one size side by side. */
  public static Figure beside(String title, List<Figure> panels) {
    Figure first = panels.get(0);
    first.neighbours.addAll(panels.subList(1, panels.size()));
    first.title = title;
    return first;
  }

  /** A linear axis over a range. */
  static NumberAxis axis(String label, double min, double max) {
    NumberAxis axis = styled(new NumberAxis(label));
    axis.setAutoRangeMinimumSize(Double.MIN_NORMAL);
    axis.setRange(min, max);
    axis.setStandardTickUnits(new NumberTickUnitSource());
    double size = Math.max(Math.abs(min), Math.abs(max));
    axis.setNumberFormatOverride(
        format(size < 1e-3 || size > 1e7 ? "0.######E0" : "#,##0.#########"));
    return axis;
  }

  static Color colour(int index) {
    return new Color(PALETTE[index % PALETTE.length]);
  }

  static <T extends Axis> T styled(T axis) {
    axis.setLabelFont(TEXT);
    axis.setTickLabelFont(TEXT.deriveFont(12f));
    return axis;
  }

  /** A number format that does not depend on the locale. */
  static DecimalFormat format(String pattern) {
    DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.ROOT);
    symbols.setExponentSeparator("e");
    symbols.setGroupingSeparator(' ');
    return new DecimalFormat(pattern, symbols);
  }

  JFreeChart chart() {
    return chart;
  }

  public String title() {
    return title;
  }

  public byte[] png() throws IOException {
    BufferedImage image =
        new BufferedImage(PNG_SCALE * totalWidth(), PNG_SCALE * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.scale(PNG_SCALE, PNG_SCALE);
    draw(canvas);
    canvas.dispose();
    return ChartUtils.encodeAsPNG(image);
  }

  private int totalWidth() {
    return width * (1 + neighbours.size());
  }

  private void draw(Graphics2D canvas) {
    for (int k = 0; k <= neighbours.size(); k++) {
      (k == 0 ? this : neighbours.get(k - 1))
          .chart.draw(canvas, new Rectangle2D.Double((double) k * width, 0, width, height));
    }
  }

  public String svg() throws IOException {
    SVGGraphics2D canvas = new SVGGraphics2D(emptyDocument());
    canvas.setSVGCanvasSize(new Dimension(totalWidth(), height));
    draw(canvas);
    StringWriter out = new StringWriter();
    canvas.stream(out, true, true);
    return out.toString();
  }

  private static Document emptyDocument() throws IOException {
    try {
      return DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument();
    } catch (ParserConfigurationException e) {
      throw new IOException("this JDK cannot write XML", e);
    }
  }
}
