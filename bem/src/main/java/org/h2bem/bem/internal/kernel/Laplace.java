package org.h2bem.bem.internal.kernel;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import org.h2bem.bem.Layer;
import org.jspecify.annotations.Nullable;

/** 1/(4πr). */
public final class Laplace extends PaddedKernel {
  public static final Laplace INSTANCE = new Laplace();

  /** 1/(4π). */
  public static final double INV_FOUR_PI = 1 / (4 * Math.PI);

  private Laplace() {}

  @Override
  public boolean isRadial() {
    return true;
  }

  @Override
  public void evaluate(Batch pairs, Layer layer, double[][] channels) {
    double[] out = channels[0];
    int n = pairs.size();
    LANES.reciprocal(layer == Layer.SINGLE ? INV_FOUR_PI : 1, pairs.distances(), out, n);
    if (layer == Layer.DOUBLE) {
      // −(y − x)·n / (4πr³)
      double[] factor = Scratch.ofThread().array(0, n);
      pairs.fillProjections(factor);
      LANES.affine(factor, -INV_FOUR_PI, 0, factor, n);
      LANES.multiply(factor, out, factor, n);
      LANES.multiply(factor, out, factor, n);
      LANES.multiply(factor, out, out, n);
    }
  }

  /**
   * A layer's function and a rule's sum in one loop: Σ w_k f for each point.
   *
   * @param nodes x, y, z and w of each node, whose weights are overwritten
   * @param normal null if the nodes are x; their normal if they are y
   */
  public static void sum(
      Layer layer,
      double[] nodes,
      int count,
      double @Nullable [] normal,
      Points points,
      double[] out) {
    for (int k = 0; k < count; k++) {
      nodes[4 * k + 3] *= layer == Layer.DOUBLE && normal == null ? -INV_FOUR_PI : INV_FOUR_PI;
    }
    if (layer == Layer.SINGLE) {
      LANES.charges(points.positions(), nodes, count, out, points.size());
    } else {
      LANES.dipoles(points.positions(), points.normals(), normal, nodes, count, out, points.size());
    }
  }
}
