package org.h2bem.core.internal.tree;

import java.util.stream.IntStream;

/** An axis-parallel box in any dimension. The arrays are not changed after construction. */
public record Box(double[] lower, double[] upper) {
  public double extent(int axis) {
    return upper[axis] - lower[axis];
  }

  public double centre(int axis) {
    return lower[axis] / 2 + upper[axis] / 2;
  }

  public int dimension() {
    return lower.length;
  }

  public double diameter() {
    double squares = 0;
    for (int axis = 0; axis < lower.length; axis++) {
      squares += extent(axis) * extent(axis);
    }
    return Math.sqrt(squares);
  }

  public double distance(Box other) {
    double squares = 0;
    for (int axis = 0; axis < lower.length; axis++) {
      double gap = Math.max(lower[axis] - other.upper[axis], other.lower[axis] - upper[axis]);
      squares += gap > 0 ? gap * gap : 0;
    }
    return Math.sqrt(squares);
  }

  /** The distance to the point that starts at {@code coordinates[from]}. */
  public double distance(double[] coordinates, int from) {
    double squares = 0;
    for (int axis = 0; axis < lower.length; axis++) {
      double x = coordinates[from + axis];
      double below = lower[axis] - x;
      double above = x - upper[axis];
      // The gap takes max(a, 0) as (a + |a|)/2, since scattered points would mispredict a branch.
      double gap = ((below + Math.abs(below)) + (above + Math.abs(above))) / 2;
      squares += gap * gap;
    }
    return Math.sqrt(squares);
  }

  Box union(Box other) {
    Box union = new Box(lower.clone(), upper.clone());
    for (int axis = 0; axis < lower.length; axis++) {
      union.lower[axis] = Math.min(lower[axis], other.lower[axis]);
      union.upper[axis] = Math.max(upper[axis], other.upper[axis]);
    }
    return union;
  }

  /** Whether both corners agree with another box's, up to a distance on each axis. */
  boolean isWithin(double slack, Box other) {
    return dimension() == other.dimension()
        && IntStream.range(0, dimension())
            .allMatch(
                axis ->
                    Math.abs(lower[axis] - other.lower[axis]) <= slack
                        && Math.abs(upper[axis] - other.upper[axis]) <= slack);
  }
}
