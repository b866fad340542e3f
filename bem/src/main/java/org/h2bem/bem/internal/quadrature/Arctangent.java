package org.h2bem.bem.internal.quadrature;

import java.util.stream.IntStream;

/** Math.atan2 is a slow native call in Java 17. This takes a table and a short series instead. */
public final class Arctangent {
  private static final int TABLE_STEPS = 32;
  private static final double[] ARCTANGENTS =
      IntStream.rangeClosed(0, TABLE_STEPS)
          .mapToDouble(k -> Math.atan((double) k / TABLE_STEPS))
          .toArray();

  private Arctangent() {}

  /** atan2(y, x), but 0 for y = 0: the principal value of a solid angle in the plane. */
  public static double of(double y, double x) {
    if (y == 0) {
      return 0;
    }
    double up = Math.abs(y);
    double along = Math.abs(x);
    double ratio = up <= along ? up / along : along / up;
    int k = (int) (ratio * TABLE_STEPS + 0.5);
    double node = (double) k / TABLE_STEPS;
    double z = (ratio - node) / (1 + ratio * node);
    double s = z * z;
    double angle =
        ARCTANGENTS[k] + z * (1 - s * (1.0 / 3 - s * (1.0 / 5 - s * (1.0 / 7 - s * (1.0 / 9)))));
    angle = up <= along ? angle : Math.PI / 2 - angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }
}
