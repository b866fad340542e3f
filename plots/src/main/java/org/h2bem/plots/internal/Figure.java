package org.h2bem.plots.internal;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.StringWriter;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.Axis;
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

  Figure(String title, Plot plot, boolean legend, int width, int height) {
    this.width = width;
    this.height = height;
    plot.setBackgroundPaint(Color.WHITE);
    chart = new JFreeChart(title, TEXT.deriveFont(Font.BOLD, 15), plot, legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 6, 6, 18));
    if (legend) {
      chart.getLegend().setItemFont(TEXT.deriveFont(12f));
      chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 4, 2, 14));
    }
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
    return chart.getTitle().getText();
  }

  public byte[] png() throws IOException {
    return ChartUtils.encodeAsPNG(
        chart.createBufferedImage(PNG_SCALE * width, PNG_SCALE * height, width, height, null));
  }

  public String svg() throws IOException {
    SVGGraphics2D canvas = new SVGGraphics2D(emptyDocument());
    canvas.setSVGCanvasSize(new Dimension(width, height));
    chart.draw(canvas, new Rectangle2D.Double(0, 0, width, height));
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
