package org.h2bem.plots.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.Align;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.XYSeriesCollection;

/** Triangles coloured by their values, seen from above a corner, with the third axis upwards. */
public final class SurfacePicture {
  private static final int PIXELS = 1400;

  /** The most triangles of a mesh whose edges are worth drawing. */
  public static final int OUTLINED = 4000;

  /**
   * Densities are singular at edges, so this share of each part's area may lie beyond each end of
   * the scale.
   */
  private static final double OUTLIERS = 0.03;

  /** A legend names at most so many parts. */
  private static final int NAMED = 40;

  /** To the right, upwards, and towards the eye. */
  private static final double[][] VIEW = {
    {0.8192, 0.5736, 0}, {-0.2693, 0.3846, 0.8829}, {0.5064, -0.7233, 0.4695}
  };

  private SurfacePicture() {}

  /**
   * A flat triangle.
   *
   * @param corners nine coordinates
   * @param part the number of its part
   * @param edges bit k is set if the edge from corner k to the next is drawn
   */
  public record Piece(double[] corners, double value, int part, int edges) {
    private double area() {
      double sum = 0;
      for (int k = 0; k < 3; k++) {
        int a = (k + 1) % 3;
        int b = (k + 2) % 3;
        sum =
            Math.hypot(
                sum,
                (corners[3 + a] - corners[a]) * (corners[6 + b] - corners[b])
                    - (corners[3 + b] - corners[b]) * (corners[6 + a] - corners[a]));
      }
      return sum / 2;
    }
  }

  /** Without the quarter that faces the eye. */
  public static List<Piece> cutOpen(List<Piece> pieces) {
    double[] middle =
        IntStream.range(0, 3)
            .mapToDouble(
                axis -> {
                  DoubleSummaryStatistics range =
                      pieces.stream().mapToDouble(piece -> piece.corners[axis]).summaryStatistics();
                  return (range.getMin() + range.getMax()) / 2;
                })
            .toArray();
    return pieces.stream()
        .filter(
            piece ->
                !IntStream.of(1, 2)
                    .allMatch(
                        axis ->
                            (piece.corners[axis]
                                        + piece.corners[axis + 3]
                                        + piece.corners[axis + 6]
                                        - 3 * middle[axis])
                                    * VIEW[2][axis]
                                > 0))
        .toList();
  }

  /** Coloured by value. */
  public static Figure of(String title, String remark, String valueLabel, List<Piece> pieces) {
    DoubleSummaryStatistics ends =
        pieces.stream()
            .sorted(Comparator.comparingDouble(Piece::value))
            .collect(Collectors.groupingBy(Piece::part))
            .values()
            .stream()
            .flatMapToDouble(
                part -> DoubleStream.of(quantile(part, OUTLIERS), quantile(part, 1 - OUTLIERS)))
            .summaryStatistics();
    Shades shades = Shades.rising(ends.getMin(), ends.getMax());
    Figure figure = figure(title, remark, pieces, piece -> shades.of(piece.value));
    figure.chart().addSubtitle(shades.legend(valueLabel));
    return figure;
  }

  /** The value below which a share of the area of some sorted pieces lies. */
  private static double quantile(List<Piece> sorted, double share) {
    double left = share * sorted.stream().mapToDouble(Piece::area).sum();
    int k = 0;
    for (; k + 1 < sorted.size() && left > sorted.get(k).area(); k++) {
      left -= sorted.get(k).area();
    }
    return sorted.get(k).value;
  }

  /** Coloured by part, with the parts' names. */
  public static Figure ofParts(
      String title, String remark, List<String> names, List<Piece> pieces) {
    Figure figure = figure(title, remark, pieces, piece -> partColour(piece.part));
    LegendItemCollection items = new LegendItemCollection();
    IntStream.range(0, Math.min(NAMED, names.size()))
        .forEach(part -> items.add(new LegendItem(names.get(part), partColour(part))));
    if (names.size() > NAMED) {
      items.add(new LegendItem("and " + (names.size() - NAMED) + " more", Color.WHITE));
    }
    LegendTitle legend = new LegendTitle(() -> items);
    legend.setItemFont(Figure.TEXT);
    legend.setPosition(RectangleEdge.RIGHT);
    figure.chart().addSubtitle(legend);
    return figure;
  }

  /** The charts' colours without their black, and then hues that stay apart by the golden ratio. */
  private static Color partColour(int part) {
    return part < 6
        ? Figure.colour(part)
        : Color.getHSBColor(0.618f * part, 0.35f + 0.2f * (part % 3), 0.9f - 0.2f * (part % 2));
  }

  private static Figure figure(
      String title, String remark, List<Piece> pieces, Function<Piece, Color> colours) {
    double[] corners =
        pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.corners)).toArray();
    NumberAxis across = new NumberAxis();
    NumberAxis up = new NumberAxis();
    across.setVisible(false);
    up.setVisible(false);
    Figure figure =
        new Figure(title, imagePlot(draw(corners, pieces, colours), across, up), false, 800, 740);
    figure.chart().getPlot().setOutlineVisible(false);
    figure.chart().addSubtitle(new TextTitle(remark, Figure.TEXT));
    return figure;
  }

  static XYPlot imagePlot(BufferedImage image, NumberAxis across, NumberAxis up) {
    XYPlot plot = new XYPlot(new XYSeriesCollection(), across, up, new XYLineAndShapeRenderer());
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    plot.setBackgroundImage(image);
    plot.setBackgroundImageAlpha(1);
    plot.setBackgroundImageAlignment(Align.FIT);
    return plot;
  }

  /** From the farthest triangle to the nearest. */
  private static BufferedImage draw(
      double[] corners, List<Piece> pieces, Function<Piece, Color> colours) {
    double[][] seen =
        Arrays.stream(VIEW)
            .map(
                axis ->
                    IntStream.range(0, corners.length / 3)
                        .mapToDouble(
                            v ->
                                axis[0] * corners[3 * v]
                                    + axis[1] * corners[3 * v + 1]
                                    + axis[2] * corners[3 * v + 2])
                        .toArray())
            .toArray(double[][]::new);
    DoubleSummaryStatistics x = Arrays.stream(seen[0]).summaryStatistics();
    DoubleSummaryStatistics y = Arrays.stream(seen[1]).summaryStatistics();
    double scale = 0.96 * PIXELS / Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
    BufferedImage image = new BufferedImage(PIXELS, PIXELS, BufferedImage.TYPE_INT_ARGB);
    Graphics2D canvas = image.createGraphics();
    IntStream.range(0, pieces.size())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                t -> seen[2][3 * t] + seen[2][3 * t + 1] + seen[2][3 * t + 2]))
        .forEach(
            t -> {
              Point2D[] points =
                  IntStream.range(3 * t, 3 * t + 3)
                      .mapToObj(
                          v ->
                              new Point2D.Double(
                                  PIXELS / 2.0
                                      + scale * (seen[0][v] - (x.getMin() + x.getMax()) / 2),
                                  PIXELS / 2.0
                                      - scale * (seen[1][v] - (y.getMin() + y.getMax()) / 2)))
                      .toArray(Point2D[]::new);
              paint(
                  canvas,
                  points,
                  lit(colours.apply(pieces.get(t)), seen, 3 * t),
                  pieces.get(t).edges);
            });
    canvas.dispose();
    return image;
  }

  private static void paint(Graphics2D canvas, Point2D[] points, Color colour, int edges) {
    Path2D triangle = new Path2D.Double();
    triangle.moveTo(points[2].getX(), points[2].getY());
    Arrays.stream(points).forEach(point -> triangle.lineTo(point.getX(), point.getY()));
    canvas.setColor(colour);
    canvas.fill(triangle);
    canvas.draw(triangle);
    canvas.setColor(colour.darker());
    for (int k = 0; k < 3; k++) {
      if ((edges >> k & 1) == 1) {
        canvas.setStroke(new BasicStroke(edges == 7 ? 1 : 3));
        canvas.draw(new Line2D.Double(points[k], points[(k + 1) % 3]));
        canvas.setStroke(new BasicStroke(1));
      }
    }
  }

  /** A little darker where the triangle turns away, so that the shape shows. */
  private static Color lit(Color colour, double[][] seen, int first) {
    double[] normal = new double[3];
    Arrays.setAll(
        normal,
        k -> {
          double[] a = seen[(k + 1) % 3];
          double[] b = seen[(k + 2) % 3];
          return (a[first + 1] - a[first]) * (b[first + 2] - b[first])
              - (b[first + 1] - b[first]) * (a[first + 2] - a[first]);
        });
    double light =
        0.75
            + 0.25
                * Math.abs(normal[2])
                / (Arrays.stream(normal).reduce(0, Math::hypot) + Double.MIN_NORMAL);
    return new Color(
        (int) (light * colour.getRed()),
        (int) (light * colour.getGreen()),
        (int) (light * colour.getBlue()));
  }
}
