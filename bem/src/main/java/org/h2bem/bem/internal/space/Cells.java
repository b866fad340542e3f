package org.h2bem.bem.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.formula.Range;
import org.h2bem.bem.internal.formula.Terrain;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * Divides triangles into cells on which data is smooth, or smooth on both sides of a cut. A cell is
 * a rectangle in the coordinates s and t of (u, v) = (s(1 − t), st). The cell in which the most of
 * the data's integral is in doubt is halved first.
 */
final class Cells {
  /** The share of ∫ |f| that may stay in doubt. */
  private static final double TOLERANCE = 1e-10;

  /** The most halvings. Peaks need some hundred; a sharp ridge takes all, and leaves a doubt. */
  private static final int MOST_HALVINGS = 20_000;

  /** A cell of a smaller share of its triangle shows a feature that no degree resolves. */
  private static final double NARROW = 1.0 / 200;

  /** The nodes on each axis of a small cell, and of one that is not resolved anyway. */
  private static final int LEAST_ORDER = 6;

  private static final int ROUGH_ORDER = 2;

  private final Panels panels;

  /** By position, for those triangles that one Gauss rule does not resolve. */
  private final Map<Integer, List<Cell>> divided = new HashMap<>();

  /** The rectangle from (s, t) with the sides ds and dt. */
  private record Cell(
      int panel, double s, double t, double ds, double dt, boolean longInS, Terrain.Relief relief) {
    /** Its share of the triangle. */
    double share() {
      return ds * dt * (2 * s + ds);
    }
  }

  /** Without a terrain, no triangle is divided. */
  Cells(Panels panels, int[] used, @Nullable Terrain terrain) {
    this.panels = panels;
    if (terrain == null || terrain == Terrain.SMOOTH) {
      return;
    }
    // Cells without a bound, around a pole that may be none, are halved from the largest on.
    PriorityQueue<Cell> rough =
        new PriorityQueue<>(
            Comparator.comparingDouble(cell -> -area(cell) * Math.min(1e9, cell.relief.rough())));
    double known = 0;
    for (int i : used) {
      known += file(cell(terrain, i, 0, 0, 1, 1), rough);
    }
    for (int k = 0; k < MOST_HALVINGS + used.length / 4 && !rough.isEmpty(); k++) {
      if (doubt(rough.element()) * rough.size() <= TOLERANCE * known) {
        break;
      }
      Cell c = rough.remove();
      double ds = c.longInS ? c.ds / 2 : c.ds;
      double dt = c.longInS ? c.dt : c.dt / 2;
      known += file(cell(terrain, c.panel, c.s, c.t, ds, dt), rough);
      known += file(cell(terrain, c.panel, c.s + c.ds - ds, c.t + c.dt - dt, ds, dt), rough);
      known -= area(c) * c.relief.size();
    }
    rough.forEach(this::keep);
  }

  private double area(Cell cell) {
    return panels.area(cell.panel) * cell.share();
  }

  private double doubt(Cell cell) {
    return area(cell) * cell.relief.rough();
  }

  /** Queues or keeps a cell, and returns the least that it adds to ∫ |f|. */
  private double file(Cell cell, PriorityQueue<Cell> rough) {
    if (cell.relief.rough() > 0 && cell.share() > 1e-24) {
      rough.add(cell);
    } else {
      keep(cell);
    }
    return area(cell) * cell.relief.size();
  }

  private void keep(Cell cell) {
    if (cell.share() < 1 || !cell.relief.cuts().isEmpty()) {
      divided.computeIfAbsent(cell.panel, i -> new ArrayList<>()).add(cell);
    }
  }

  /** The ranges of the point and the normal come from three by three samples. */
  private Cell cell(Terrain terrain, int i, double s, double t, double ds, double dt) {
    Chart chart = panels.chart(i);
    double[][] at = new double[9][];
    Arrays.setAll(at, k -> place(chart, s + k % 3 * ds / 2, t + Math.floorDiv(k, 3) * dt / 2));
    Range[] ranges = new Range[6];
    for (int c = 0; c < ranges.length; c++) {
      double alongS = (at[5][c] - at[3][c]) / 2;
      double alongT = (at[7][c] - at[1][c]) / 2;
      double below = 0;
      double above = 0;
      for (int k = 0; k < 9; k++) {
        double off = at[k][c] - at[4][c] - (k % 3 - 1) * alongS - (k / 3 - 1) * alongT;
        below = Math.min(below, off);
        above = Math.max(above, off);
      }
      // What varies by rounding alone, as a flat face's normal does, is constant.
      ranges[c] =
          Math.abs(alongS) + Math.abs(alongT) + above - below < (c < 3 ? panels.slack() : 1e-13)
              ? Range.affine(at[4][c], 0, 0, 0)
              : Range.affine(at[4][c] + (above + below) / 2, alongS, alongT, 0.6 * (above - below));
    }
    boolean longInS =
        new Vector3d(at[5]).distance(new Vector3d(at[3]))
            > new Vector3d(at[8]).distance(new Vector3d(at[2]));
    return new Cell(i, s, t, ds, dt, longInS, terrain.over(ranges));
  }

  /** The point and its normal. */
  private double[] place(Chart chart, double s, double t) {
    Vector3d[] frame = chart.frame(s * (1 - t), s * t);
    double[] x = panels.absolute(frame[0].add(chart.origin()));
    Vector3d normal = frame[1].cross(frame[2]).normalize();
    return new double[] {x[0], x[1], x[2], normal.x, normal.y, normal.z};
  }

  boolean isDivided(int panel) {
    return divided.containsKey(panel);
  }

  /** Whether the data jumps or kinks somewhere, or has a feature far smaller than its triangle. */
  boolean isRough() {
    return divided.values().stream()
        .flatMap(List::stream)
        .anyMatch(cell -> cell.share() < NARROW || !cell.relief.cuts().isEmpty());
  }

  /** How far the rule's ∫ f may be off on a triangle, by what is not resolved. May be infinite. */
  double doubt(int panel) {
    return divided.getOrDefault(panel, List.of()).stream().mapToDouble(this::doubt).sum();
  }

  /** A rule for a divided triangle, as good as one with so many nodes on each axis is elsewhere. */
  Nodes rule(int panel, int order, double growth) {
    Chart chart = panels.chart(panel);
    List<Vector2d> places = new ArrayList<>();
    DoubleStream.Builder shares = DoubleStream.builder();
    for (Cell cell : divided.getOrDefault(panel, List.of())) {
      boolean hopeless = cell.relief.rough() > 0 && cell.share() < 1e-6;
      double nodes =
          LEAST_ORDER + order * Math.sqrt(Math.max(cell.ds, cell.dt * (cell.s + cell.ds)));
      GaussRule gauss =
          GaussRule.legendre(
              (int) Math.min(GaussRule.MAX_POINTS, growth * (hopeless ? ROUGH_ORDER : nodes)));
      // The inner integral runs across the cuts. The outer one kinks where a cut leaves the cell.
      double[] ends =
          DoubleStream.of(0, 1)
              .flatMap(x -> Arrays.stream(breaks(cell, 4, y -> at(cell, x, y), chart)))
              .sorted()
              .toArray();
      sweep(
          gauss,
          ends,
          (y, outer) ->
              sweep(
                  gauss,
                  breaks(cell, 1, x -> at(cell, x, y), chart),
                  (x, inner) -> {
                    Vector2d st = at(cell, x, y);
                    places.add(new Vector2d(st.x * (1 - st.y), st.x * st.y));
                    shares.add(2 * st.x * cell.ds * cell.dt * outer * inner);
                  }));
    }
    return Integrals.nodes(panels, panel, places, shares.build().toArray());
  }

  /** (s, t) from the shares x across a cell's cuts and y along them. */
  private static Vector2d at(Cell cell, double x, double y) {
    boolean first = cell.relief.acrossS();
    return new Vector2d(cell.s + cell.ds * (first ? x : y), cell.t + cell.dt * (first ? y : x));
  }

  private interface Node {
    void accept(double place, double weight);
  }

  /** A Gauss rule on each interval between rising ends. */
  private static void sweep(GaussRule gauss, double[] ends, Node action) {
    for (int k = 1; k < ends.length; k++) {
      double length = ends[k] - ends[k - 1];
      for (int p = 0; length > 1e-13 && p < gauss.nodes().length; p++) {
        action.accept(ends[k - 1] + length * gauss.nodes()[p], length * gauss.weights()[p]);
      }
    }
  }

  /** 0, 1 and the places between at which a line meets the cuts, sought in so many steps. */
  private double[] breaks(Cell cell, int steps, DoubleFunction<Vector2d> line, Chart chart) {
    double[] breaks = {0, 1};
    for (ToDoubleFunction<double[]> cut : cell.relief.cuts()) {
      DoubleUnaryOperator f =
          x -> cut.applyAsDouble(place(chart, line.apply(x).x, line.apply(x).y));
      double[] tried =
          DoubleStream.concat(
                  Arrays.stream(breaks),
                  IntStream.range(1, steps).mapToDouble(k -> (double) k / steps))
              .sorted()
              .toArray();
      breaks =
          DoubleStream.concat(
                  Arrays.stream(breaks),
                  IntStream.range(1, tried.length)
                      .mapToDouble(k -> zero(f, tried[k - 1], tried[k])))
              .sorted()
              .distinct()
              .toArray();
    }
    return breaks;
  }

  /** By the Illinois form of regula falsi; 0 if the sign does not change. */
  private static double zero(DoubleUnaryOperator f, double from, double to) {
    double a = from;
    double b = to;
    double atA = f.applyAsDouble(a);
    double atB = f.applyAsDouble(b);
    if (!(atA * atB <= 0) || atA == atB) {
      return 0;
    }
    for (int step = 0; step < 50 && atB != 0 && Math.abs(b - a) > 1e-13; step++) {
      double next = b - atB * (b - a) / (atB - atA);
      double atNext = f.applyAsDouble(next);
      boolean changed = atNext * atB < 0;
      a = changed ? b : a;
      atA = changed ? atB : atA / 2;
      b = next;
      atB = atNext;
    }
    return b;
  }
}
