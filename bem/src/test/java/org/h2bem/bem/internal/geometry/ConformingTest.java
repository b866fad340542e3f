package org.h2bem.bem.internal.geometry;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;

class ConformingTest {
  /** A STEP file's digits lift the corners of a flat face by about so much. */
  private static Triangle nearlyLevel(Random random, double y) {
    Vector3d[] corners = new Vector3d[3];
    for (int k = 0; k < 3; k++) {
      corners[k] =
          new Vector3d(random.nextDouble(), y + random.nextDouble(), 3e-11 * random.nextGaussian());
    }
    Vector3d normal =
        new Vector3d(corners[1]).sub(corners[0]).cross(new Vector3d(corners[2]).sub(corners[0]));
    return new Triangle(
        corners[0], corners[1], corners[2], normal.normalize(new Vector3d()), normal.length() / 2);
  }

  @Test
  void trianglesOfOneFaceKeepTheirAreas() {
    Random random = new Random(1);
    for (int k = 0; k < 20_000; k++) {
      TrianglePair pair = TrianglePair.of(nearlyLevel(random, 0), nearlyLevel(random, 1));
      double whole = pair.x().area() * pair.y().area();
      assertEquals(
          whole,
          Conforming.pieces(pair, 1e-15).stream()
              .mapToDouble(piece -> piece.x().area() * piece.y().area())
              .sum(),
          1e-9 * whole);
    }
  }
}
