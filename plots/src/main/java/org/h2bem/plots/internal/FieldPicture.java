package org.h2bem.plots.internal;

import java.awt.image.BufferedImage;
import java.util.Arrays;

/** A signed field on a square around the origin. */
public final class FieldPicture {
  private static final int BODY = 0x555555;

  private FieldPicture() {}

  /** The values row by row from below; NaN is the body. */
  public static Figure of(
      String title, String across, String up, double halfWidth, double[] values) {
    int side = (int) Math.round(Math.sqrt(values.length));
    Shades shades =
        Shades.signed(
            Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(1)
                + Double.MIN_NORMAL);
    BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_INT_RGB);
    for (int p = 0; p < values.length; p++) {
      image.setRGB(
          p % side,
          side - 1 - p / side,
          Double.isNaN(values[p]) ? BODY : shades.of(values[p]).getRGB());
    }
    Figure figure =
        new Figure(
            title,
            SurfacePicture.imagePlot(
                image,
                Figure.axis(across, -halfWidth, halfWidth),
                Figure.axis(up, -halfWidth, halfWidth)),
            false,
            820,
            720);
    figure.chart().addSubtitle(shades.legend("field"));
    return figure;
  }
}
