package org.h2bem.plots.internal;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.util.Matrix;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.Axis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnitSource;
import org.jfree.chart.block.ColumnArrangement;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.VerticalAlignment;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;

/** A finished chart, which can be drawn as PNG, SVG and PDF without a display. */
public final class Figure {
  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart; without the yellow. */
  private static final int[] PALETTE = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000
  };

  /** The width at which the text has 7 points in a column of 8 cm, the width of a PDF's panel. */
  static final int COLUMN = 400;

  private static final float POINTS_PER_UNIT = 8 / 2.54f * 72 / COLUMN;
  private static final int PANELS_IN_ROW = 3;

  /** The characters in a line of a legend, and its height. */
  private static final int LEGEND_LENGTH = 48;

  private static final int LEGEND_HEIGHT = 18;

  private final JFreeChart chart;
  private final int width;
  private final int height;

  /** The panels to the right of this one. */
  private final List<Figure> neighbours = new ArrayList<>();

  private String title;
  private @Nullable Function<Pgfplots, String> pgfplots;

  Figure(String title, Plot plot, boolean legend, int width, int height) {
    this.title = title;
    this.width = width;
    this.height = height;
    plot.setBackgroundPaint(Color.WHITE);
    chart =
        new JFreeChart(
            title, TEXT.deriveFont(Font.BOLD, width > 2 * COLUMN ? 15 : 13), plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(4, 2, 2, 20));
    if (legend) {
      ColumnArrangement rows =
          new ColumnArrangement(HorizontalAlignment.LEFT, VerticalAlignment.TOP, 0, 0);
      LegendTitle items =
          width > 2 * COLUMN ? new LegendTitle(plot) : new LegendTitle(plot, rows, rows);
      items.setPosition(RectangleEdge.BOTTOM);
      items.setItemFont(TEXT.deriveFont(12f));
      items.setItemLabelPadding(new RectangleInsets(1, 4, 1, 10));
      chart.addLegend(items);
    }
  }

  Figure with(Function<Pgfplots, String> source) {
    pgfplots = source;
    return this;
  }

  /** A legend's text, in lines that fit into a column. */
  static String wrapped(String text) {
    return text.replaceAll(
            "(.{1," + LEGEND_LENGTH + "})(?: +|$)|(.{" + LEGEND_LENGTH + "})", "$1$2\n")
        .strip();
  }

  static int legendHeight(List<String> names) {
    return LEGEND_HEIGHT
        * names.stream().mapToInt(name -> (int) wrapped(name).lines().count()).sum();
  }

  /** Panels of one width side by side, three in a row, or two if there are four. */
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
    int scale = width < 2 * COLUMN ? 3 : 2;
    BufferedImage image =
        new BufferedImage(scale * totalWidth(), scale * totalHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    canvas.scale(scale, scale);
    draw(canvas);
    canvas.dispose();
    return ChartUtils.encodeAsPNG(image);
  }

  private List<Figure> panels() {
    return Stream.concat(Stream.of(this), neighbours.stream()).toList();
  }

  private int inRow() {
    return panels().size() == 4 ? 2 : Math.min(PANELS_IN_ROW, panels().size());
  }

  public int totalWidth() {
    return width * inRow();
  }

  private int rowHeight() {
    return panels().stream().mapToInt(panel -> panel.height).max().orElseThrow();
  }

  private int totalHeight() {
    return rowHeight() * (1 + neighbours.size() / inRow());
  }

  private void draw(Graphics2D canvas) {
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, totalWidth(), totalHeight());
    for (int k = 0; k < panels().size(); k++) {
      Figure panel = panels().get(k);
      panel.chart.draw(
          canvas,
          new Rectangle(k % inRow() * width, k / inRow() * rowHeight(), width, panel.height));
    }
  }

  /** Vector graphics, with the text as outlines. */
  public byte[] pdf() throws IOException {
    try (PDDocument document = new PDDocument()) {
      PDPage page =
          new PDPage(
              new PDRectangle(POINTS_PER_UNIT * totalWidth(), POINTS_PER_UNIT * totalHeight()));
      document.addPage(page);
      PdfBoxGraphics2D canvas = new PdfBoxGraphics2D(document, totalWidth(), totalHeight());
      draw(canvas);
      canvas.dispose();
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(Matrix.getScaleInstance(POINTS_PER_UNIT, POINTS_PER_UNIT));
        content.drawForm(canvas.getXFormObject());
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      document.save(out);
      return out.toByteArray();
    }
  }

  /**
   * The panels for LaTeX's pgfplots, with the labels made safe by a function. Pictures have none.
   */
  public Optional<String> tex(UnaryOperator<String> escape) {
    return Optional.of(
            panels().stream()
                .map(panel -> panel.pgfplots)
                .filter(Objects::nonNull)
                .map(source -> source.apply(new Pgfplots(escape)))
                .collect(Collectors.joining()))
        .filter(body -> !body.isEmpty())
        .map(body -> "% Needs \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16}.\n" + body);
  }

  public String svg() throws IOException {
    SVGGraphics2D canvas = new SVGGraphics2D(emptyDocument());
    canvas.setSVGCanvasSize(new Dimension(totalWidth(), totalHeight()));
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
