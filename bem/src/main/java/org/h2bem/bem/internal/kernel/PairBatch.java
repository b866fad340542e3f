package org.h2bem.bem.internal.kernel;

/**
 * A product of two rules on several pairs of triangles. The pairs lie side by side in the vector
 * lanes: node p of x with node q of y has the place (p Q + q) · lanes + pair.
 */
public final class PairBatch extends Batch {
  /** The most pairs at once. */
  public static final int MAX_LANES = 128;

  /** The numbers of a frame: a corner, the two edges from it, and the normal. */
  public static final int FRAME = 12;

  private static final double[] NO_NODE = {0};

  /**
   * Row k holds number k of each pair's x frame, then of its y frame; then (y − x)·n, as a frame.
   */
  private final double[][] frames = new double[2 * FRAME + 3][MAX_LANES];

  private final double[] zero = new double[MAX_LANES];
  private final Scratch placed = new Scratch();

  /** The nodes by axis, relative to the first corner of x. */
  private final double[][] xs = new double[3][];

  private final double[][] ys = new double[3][];
  private Nodes x = new Nodes(NO_NODE, NO_NODE);
  private Nodes y = x;
  private int lanes;

  /** The points A + u(B − A) + v(C − A) of a rule. */
  public record Nodes(double[] u, double[] v) {}

  /** Puts two triangles into a lane, from the places of their frames in one array. */
  public void set(int lane, double[] all, int ofX, int ofY) {
    for (int k = 0; k < FRAME; k++) {
      frames[k][lane] = all[ofX + k];
      frames[FRAME + k][lane] = k < 3 ? all[ofY + k] - all[ofX + k] : all[ofY + k];
    }
  }

  /** Starts a batch on the first lanes, which are whole vectors. */
  public PairBatch start(int laneCount, Nodes ofX, Nodes ofY, double[] origin) {
    lanes = laneCount;
    x = ofX;
    y = ofY;
    for (int axis = 0; axis < 3; axis++) {
      xs[axis] = place(axis, zero, frames[3 + axis], frames[6 + axis], x);
      ys[axis] =
          place(
              3 + axis,
              frames[FRAME + axis],
              frames[FRAME + 3 + axis],
              frames[FRAME + 6 + axis],
              y);
    }
    reset(lanes * x.u.length * y.u.length, origin);
    return this;
  }

  private double[] place(int slot, double[] corner, double[] toB, double[] toC, Nodes nodes) {
    double[] out = placed.array(slot, lanes * nodes.u.length);
    Scratch.LANES.place(corner, toB, toC, nodes.u, nodes.v, out, lanes);
    return out;
  }

  @Override
  void fillDistances(double[] out) {
    Scratch.LANES.pairDistances(xs, x.u.length, ys, y.u.length, out, lanes);
  }

  @Override
  void fillDifferences(int axis, double[] out) {
    Scratch.LANES.pairDifferences(xs[axis], x.u.length, ys[axis], y.u.length, out, lanes);
  }

  /** All y lie in one plane, so (y − x)·n depends on x alone. */
  @Override
  void fillProjections(double[] out) {
    double[][] normal = {frames[2 * FRAME - 3], frames[2 * FRAME - 2], frames[2 * FRAME - 1]};
    for (int k = 0; k < 3; k++) {
      int from = k == 0 ? FRAME : 3 * k;
      double[] along = frames[2 * FRAME + k];
      Scratch.LANES.projections(
          new double[][] {frames[from], frames[from + 1], frames[from + 2]},
          normal,
          zero,
          0,
          along,
          0,
          lanes);
      Scratch.LANES.affine(along, k == 0 ? 1 : -1, 0, along, lanes);
    }
    spread(place(6, frames[2 * FRAME], frames[2 * FRAME + 1], frames[2 * FRAME + 2], x), out);
  }

  @Override
  void fill(int kind, int axis, double[] out) {
    if (kind == NORMAL) {
      spread(place(6, frames[2 * FRAME - 3 + axis], zero, zero, x), out);
    } else if (kind == X) {
      spread(place(6, frames[axis], frames[3 + axis], frames[6 + axis], x), out);
    } else {
      // y = corner − (−offset), with the corner for each node of x.
      double[] offsets = placed.array(7, lanes * y.u.length);
      Scratch.LANES.affine(ys[axis], -1, 0, offsets, lanes * y.u.length);
      Scratch.LANES.pairDifferences(
          place(6, frames[axis], zero, zero, x), x.u.length, offsets, y.u.length, out, lanes);
    }
  }

  /** Repeats the value at each node of x for all nodes of y. */
  private void spread(double[] atX, double[] out) {
    double[] zeros = placed.array(8, lanes * y.u.length); // never written
    Scratch.LANES.pairDifferences(atX, x.u.length, zeros, y.u.length, out, lanes);
  }

  @Override
  void fillNormalAtX(int axis, double[] out) {
    spread(place(6, frames[FRAME - 3 + axis], zero, zero, x), out);
  }
}
