package org.h2bem.bem.internal.kernel;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.joml.Vector3d;
import org.joml.Vector3dc;

/**
 * On which normals a kernel's values depend. It must be linear in each, apart from a term without
 * it: four normals then stand for all in a cross approximation.
 */
public record NormalUse(boolean atX, boolean atY) {
  /** Unit vectors of which every other is an affine combination. */
  public static final List<Vector3dc> SPANNING =
      List.of(
          new Vector3d(1, 0, 0),
          new Vector3d(0, 1, 0),
          new Vector3d(0, 0, 1),
          new Vector3d(-1).normalize());

  private static final int PAIRS = 64;

  /** Beyond this share of the values, a difference is no rounding error. */
  private static final double ROUNDING = 1e-10;

  /**
   * By seeded pairs of the mesh's points, with seeded normals.
   *
   * @throws AssemblyException if the kernel is not linear in one
   */
  public static NormalUse of(Kernel kernel, Panels panels) {
    return PaddedKernel.readsNormals(kernel)
        ? new NormalUse(depends(kernel, panels, true), depends(kernel, panels, false))
        : new NormalUse(false, false);
  }

  private static boolean depends(Kernel kernel, Panels panels, boolean atX) {
    double[][] first = values(kernel, panels, atX, 0);
    double[][] second = values(kernel, panels, atX, 1);
    double[][] between = values(kernel, panels, atX, 0.3);
    boolean depends = false;
    for (int p = 0; p < PAIRS; p++) {
      double size = 0;
      double change = 0;
      double bend = 0;
      for (int c = 0; c < first.length; c++) {
        size += Math.abs(first[c][p]) + Math.abs(second[c][p]);
        change += Math.abs(first[c][p] - second[c][p]);
        bend += Math.abs(0.7 * first[c][p] + 0.3 * second[c][p] - between[c][p]);
      }
      if (bend > ROUNDING * size) {
        throw new AssemblyException(
            "the kernel is not linear in the normal at "
                + (atX ? "x" : "y")
                + ", as the compression of far blocks needs; a normal may multiply a term once, and enter no power or function");
      }
      depends |= change > ROUNDING * size;
    }
    return depends;
  }

  /** With one of the normals at a share of the way between two seeded ones. */
  private static double[][] values(Kernel kernel, Panels panels, boolean atX, double share) {
    SplittableRandom random = new SplittableRandom(1);
    Supplier<Vector3d> unit =
        () ->
            new Vector3d(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                .normalize();
    ListBatch pairs = new ListBatch().start(PAIRS, panels.origin());
    for (int p = 0; p < PAIRS; p++) {
      Vector3d x = panels.centre(random.nextInt(panels.size()));
      Vector3d step =
          panels.corner(random.nextInt(panels.size()), p % 3).sub(x).mul(Math.pow(0.5, p % 8));
      (atX ? pairs.starts() : pairs.steps())
          .set(p, atX ? x : step, unit.get().lerp(unit.get(), share));
      (atX ? pairs.steps() : pairs.starts()).set(p, atX ? step : x, unit.get());
    }
    return pairs.evaluate(kernel, Layer.SINGLE);
  }
}
