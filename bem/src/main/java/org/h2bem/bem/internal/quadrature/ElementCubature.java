package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.h2bem.bem.internal.geometry.Chart;
import org.h2bem.bem.internal.geometry.Conforming;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.Triangle;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;
import org.joml.Vector2d;
import org.joml.Vector3dc;

/**
 * The integrals of two elements that touch or are close, on the {@link Cell}s of their cones. A
 * cell is halved until it is short against its distance and against the kernel's wave. Then {@link
 * Orders} gives its rule; for a kernel that the model does not know, a higher rule must confirm it.
 * One instance serves one thread.
 */
final class ElementCubature {
  /** The most length of a cell, in distances. */
  private static final double RESOLVED = 3;

  /** About how far beyond the middle of a side the singularity lies, in lengths of that side. */
  private static final double REACH = 0.08;

  /** The most length of a cell, times the kernel's rate. */
  private static final double WAVE = 12;

  /**
   * Elements that touch lie in no compressed block, so they get some of the compression's share of
   * the tolerance.
   */
  private static final double TOUCHING = 3;

  private static final int MAX_CELLS = 400_000;
  private static final int MAX_ORDER = GaussRule.MAX_POINTS - 2;

  /** A cell is left out if it cannot hold more than this share of the pair's error. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final Vector2d[] CORNERS = {
    new Vector2d(), new Vector2d(1, 0), new Vector2d(0, 1)
  };

  private final Setting setting;
  private final Panels panels;
  private final ElementForm form;
  private final Orders orders;
  private final ConeIntegral rule;

  /** A pair on its way, with about its mean of |f|. */
  private final class Pair {
    final int i;
    final int j;
    final Chart x;
    final Chart y;
    final double level;
    final Matrix integrals = form.zeros();
    int cells;

    Pair(int i, int j, TrianglePair chords) {
      this.i = i;
      this.j = j;
      x = setting.chart(i);
      y = setting.chart(j).from(x.origin());
      double gap = Math.max(0, panels.distance(i, j) - panels.half(i) - panels.half(j));
      double mean = 0;
      for (double share = 1; share > 1e-4; share /= 2) {
        double r = gap + share * chords.size();
        mean = Math.max(mean, setting.envelope(r, r) * Math.pow(share, 3 + (i == j ? 0 : 1)));
      }
      level = mean;
    }
  }

  ElementCubature(Setting setting, ElementForm form, Orders orders, GridRule grid) {
    this.setting = setting;
    this.form = form;
    this.orders = orders;
    panels = setting.panels();
    rule = new ConeIntegral(setting, form, grid);
  }

  /**
   * The moments of two panels.
   *
   * @param halved whether both are cut in two first, which changes every rule and kind of contact
   */
  Matrix moments(int i, int j, boolean halved) {
    Workers.checkpoint();
    Triangle x = panels.triangle(i);
    Triangle y = panels.triangle(j);
    TrianglePair whole = TrianglePair.of(x, y);
    Pair pair = new Pair(i, j, whole);
    // On one element, the cones come in mirror images.
    boolean mirrored = i == j && !halved && form.isSymmetric();
    for (TrianglePair piece : pieces(whole, halved, panels.sag(i) + panels.sag(j) == 0)) {
      Vector2d[] ofX = places(x, piece.x(), piece.origin());
      Vector2d[] ofY = places(y, piece.y(), piece.origin());
      double share = piece.x().area() / x.area() * piece.y().area() / y.area();
      for (Cone cone : Cone.of(piece)) {
        if (!mirrored || cone.a().dimension() == 0) {
          add(
              pair,
              Cell.of(new Cone(cone.common(), cone.a(), cone.b(), share * cone.share()), ofX, ofY));
        }
      }
    }
    Matrix moments = form.finish(pair.integrals, panels, i, j);
    if (mirrored) {
      setting.dense().add(1, form.transposed(moments), moments);
    }
    return moments;
  }

  private List<TrianglePair> pieces(TrianglePair whole, boolean halved, boolean flat) {
    return (halved ? whole.quarters() : List.of(whole))
        .stream()
            .flatMap(
                piece ->
                    flat ? Conforming.pieces(piece, panels.slack()).stream() : Stream.of(piece))
            .toList();
  }

  /** The reference coordinates of a piece's corners, which are exact at the triangle's own. */
  private static Vector2d[] places(Triangle whole, Triangle piece, Vector3dc origin) {
    Triangle moved = whole.minus(origin);
    Vector2d[] places = new Vector2d[3];
    for (int k = 0; k < 3; k++) {
      int corner = moved.corners().indexOf(piece.corner(k));
      places[k] =
          corner >= 0
              ? CORNERS[corner]
              : new Vector2d(moved.hat(1, piece.corner(k)), moved.hat(2, piece.corner(k)));
    }
    return places;
  }

  private void add(Pair pair, Cell cell) {
    if (++pair.cells > MAX_CELLS) {
      throw ClosePairs.divergence(panels, pair.i, pair.j);
    }
    if (pair.cells % 256 == 0) {
      Workers.checkpoint();
    }
    CellExtent extent = new CellExtent(cell, pair.x, pair.y);
    int longest = extent.longest(cell.cone().axisOfA());
    // Where x may meet y, a kernel that can be integrated has about its mean at a share of the
    // length.
    double envelope = orders.envelope(Math.max(extent.near, extent.far / 1024), extent.far);
    double allowed = setting.accuracy() * pair.level;
    boolean resolved = extent.ratios[longest] <= RESOLVED;
    if ((extent.near > 0 && envelope <= NEGLIGIBLE * allowed)
        || (!resolved
            && cell.volume() * orders.envelope(extent.far / 4, extent.far)
                <= NEGLIGIBLE * NEGLIGIBLE * allowed)) {
      return;
    }
    double rate = orders.rate(extent.near, extent.far);
    int overall = extent.longest(0);
    int waving =
        cell.cone().hasRadius() && extent.lengths[0] > extent.lengths[longest] ? 0 : longest;
    if (!resolved) {
      split(pair, cell, longest);
    } else if (extent.lengths[waving] * rate > WAVE
        || extent.lengths[waving] > 8 * setting.profile().peakWidth()) {
      split(pair, cell, waving);
    } else {
      double relative = orders.relative(envelope, pair.level);
      int[] points =
          points(
              pair,
              cell,
              extent,
              rate,
              (cell.cone().hasRadius() && orders.isModelled() ? TOUCHING : 1) * relative);
      if (orders.isModelled()) {
        rule.add(cell, points, pair.x, pair.y, pair.integrals);
      } else if (!addConfirmed(pair, cell, points, extent)) {
        // At the tip, it is the kernel's own singularity that a rule misses.
        split(
            pair,
            cell,
            cell.cone().hasRadius() && cell.lower()[0] == 0 && pair.cells % 2 == 0 ? 0 : overall);
      }
    }
  }

  private void split(Pair pair, Cell cell, int axis) {
    add(pair, cell.half(axis, 0));
    add(pair, cell.half(axis, 1));
  }

  private int[] points(Pair pair, Cell cell, CellExtent extent, double rate, double relative) {
    Cone cone = cell.cone();
    double ofX = panels.element(pair.i).bend();
    double ofY = panels.element(pair.j).bend();
    int both = form.xDegree() + form.yDegree();
    int[] points = new int[4];
    for (int axis = 0; axis < 4; axis++) {
      double wave = rate * extent.lengths[axis] / 2;
      double bend =
          (axis < cone.axisOfA() ? Math.max(ofX, ofY) : axis < cone.axisOfB() ? ofX : ofY)
              * cell.width()[axis];
      // The first axis of a triangle has the area element α, and ρ has ρ^f (1 − ρ)^(3 − f), less
      // the kernel's 1/ρ.
      int degree;
      if (axis == 0 && cone.hasRadius()) {
        // A principal value needs one rule for ρ in all cells, so that its poles cancel.
        boolean principal = setting.integrand().isTraction() && cone.common().dimension() == 2;
        degree =
            orders.smoothDegree(
                bend,
                wave,
                both + (Math.abs(setting.profile().strength() - 1) < 0.01 ? 2 : 3),
                principal ? setting.accuracy() : relative);
      } else if (axis < cone.axisOfA()) {
        degree =
            orders.smoothDegree(
                bend,
                setting.profile().isStationary() || orders.isModelled() ? wave * bend : wave,
                both + (axis == 1 ? cone.common().dimension() - 1 : 0),
                relative);
      } else {
        boolean inA = axis < cone.axisOfB();
        boolean first = axis == (inA ? cone.axisOfA() : cone.axisOfB());
        double decay = Degrees.decay(extent.ratios[axis] / 2, 1, REACH * extent.ratios[axis]);
        degree =
            orders.degree(
                    decay,
                    bend,
                    wave,
                    inA ? form.xDegree() : form.yDegree(),
                    cell.width()[axis],
                    relative)
                + (first && (inA ? cone.a() : cone.b()).dimension() == 2 ? 1 : 0);
      }
      points[axis] = Math.min(MAX_ORDER, degree / 2 + 1);
    }
    return points;
  }

  /**
   * Adds the higher of two rules if they agree, with up to two tries. The errors of many cells add
   * up like random ones.
   */
  private boolean addConfirmed(Pair pair, Cell cell, int[] points, CellExtent extent) {
    return Arena.temporary(
        () -> {
          Dense dense = setting.dense();
          double areas = panels.area(pair.i) * panels.area(pair.j);
          double scale = form.isPointwise() ? 1 / Math.sqrt(areas) : 1;
          double floor =
              scale
                  * areas
                  * (0.3 * setting.accuracy() * pair.level * Math.sqrt(cell.volume())
                      + setting.noise(extent.far / 16) * cell.volume());
          Matrix before = form.zeros();
          rule.add(cell, points, pair.x, pair.y, before);
          for (int step = 0; step < 2; step++) {
            Arrays.setAll(points, axis -> points[axis] + 1);
            Matrix value = form.zeros();
            rule.add(cell, points, pair.x, pair.y, value);
            if (dense.frobenius(dense.minus(value, before))
                <= setting.accuracy() * dense.frobenius(value) + floor) {
              dense.add(1, value, pair.integrals);
              return true;
            }
            before = value;
          }
          return false;
        });
  }
}
