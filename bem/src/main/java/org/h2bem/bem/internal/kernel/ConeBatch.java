package org.h2bem.bem.internal.kernel;

/**
 * Many small grids of points side by side in the vector lanes. In each lane, every row of x meets
 * every row of y: row p with row q has the place (p Q + q) · lanes + lane.
 */
public final class ConeBatch extends Batch {
  private final Scratch work = new Scratch();
  private Points x = new Points();
  private Points y = x;
  private int xRows;
  private int yRows;
  private int lanes;

  /** The lanes are whole vectors. */
  public ConeBatch start(Points ofX, Points ofY, int laneCount, double[] origin) {
    x = ofX;
    y = ofY;
    lanes = laneCount;
    xRows = x.size() / lanes;
    yRows = y.size() / lanes;
    reset(xRows * y.size(), origin);
    return this;
  }

  /** −a·b for vectors a at the points x and b at the points y. */
  public void negatedProducts(double[][] a, double[][] b, double[] out) {
    double[] zeros = zeros();
    Scratch.LANES.pairProjections(
        a, xRows, new double[][] {zeros, zeros, zeros}, b, yRows, out, lanes);
  }

  private double[] zeros() {
    return work.array(0, y.size()); // never written
  }

  @Override
  void fill(int kind, int axis, double[] out) {
    if (kind == X) {
      Scratch.LANES.pairDifferences(x.positions()[axis], xRows, zeros(), yRows, out, lanes);
    }
    for (int p = 0; kind != X && p < xRows; p++) {
      System.arraycopy(
          (kind == Y ? y.positions() : y.normals())[axis], 0, out, p * y.size(), y.size());
    }
  }

  @Override
  void fillDifferences(int axis, double[] out) {
    Scratch.LANES.pairDifferences(
        x.positions()[axis], xRows, y.positions()[axis], yRows, out, lanes);
  }

  @Override
  void fillDistances(double[] out) {
    Scratch.LANES.pairDistances(x.positions(), xRows, y.positions(), yRows, out, lanes);
  }

  @Override
  void fillProjections(double[] out) {
    Scratch.LANES.pairProjections(
        x.positions(), xRows, y.positions(), y.normals(), yRows, out, lanes);
  }

  @Override
  void fillNormalAtX(int axis, double[] out) {
    Scratch.LANES.pairDifferences(x.normals()[axis], xRows, zeros(), yRows, out, lanes);
  }
}
