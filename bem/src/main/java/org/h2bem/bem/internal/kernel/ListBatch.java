package org.h2bem.bem.internal.kernel;

/** Pairs listed one by one, as x and the step y − x with the normal at y. */
public final class ListBatch extends Batch {
  private static final double[] ZERO = new double[3];

  private final Points starts = new Points();
  private final Points steps = new Points();

  /** Starts a batch; the caller then fills {@link #starts} and {@link #steps}. */
  public ListBatch start(int size, double[] origin) {
    starts.resize(size);
    steps.resize(size);
    reset(size, origin);
    return this;
  }

  /** x, relative to the origin, and its normal. */
  public Points starts() {
    return starts;
  }

  /** y − x, and the normal. */
  public Points steps() {
    return steps;
  }

  @Override
  void fill(int kind, int axis, double[] out) {
    if (kind == Y) {
      Scratch.LANES.add(starts.positions()[axis], 1, steps.positions()[axis], out, size());
    } else {
      System.arraycopy((kind == X ? starts.positions() : steps.normals())[axis], 0, out, 0, size());
    }
  }

  @Override
  void fillDistances(double[] out) {
    Scratch.LANES.squaredDistances(steps.positions(), ZERO, 0, out, 0, size());
    Scratch.LANES.sqrt(out, out, size());
  }

  @Override
  void fillProjections(double[] out) {
    Scratch.LANES.projections(steps.positions(), steps.normals(), ZERO, 0, out, 0, size());
  }

  @Override
  void fillDifferences(int axis, double[] out) {
    Scratch.LANES.affine(steps.positions()[axis], -1, 0, out, size());
  }

  @Override
  void fillNormalAtX(int axis, double[] out) {
    System.arraycopy(starts.normals()[axis], 0, out, 0, size());
  }
}
