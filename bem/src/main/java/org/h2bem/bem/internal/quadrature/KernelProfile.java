package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.core.internal.dense.Dense;
import org.joml.Vector3d;

/**
 * How a kernel behaves along rays from some points of a mesh, from far inside a triangle out to the
 * mesh's diameter.
 */
public final class KernelProfile {
  /** 1/r² cannot be integrated over a surface, and exponents close to it converge too slowly. */
  public static final double MAX_STRENGTH = 1.9;

  private static final int RAYS = 12;
  private static final int WAVE_SAMPLES = 2048;

  /** The smallest distance is this many halvings below the mean size of the sampled triangles. */
  private static final int HALVINGS = 22;

  /** A kernel that has died out this many halvings below the size of a triangle cannot be seen. */
  private static final int VISIBLE_HALVINGS = 10;

  private final double smallest;
  private final double[] sizes;
  private final double[] slopes;
  private final double meanSize;
  private final double meanSlope;
  private final double strength;
  private final double[] laplaceCoefficients;
  private final double waveNumber;
  private final boolean laplace;
  private final boolean radial;

  public KernelProfile(Kernel kernel, Panels panels) {
    int n = panels.tree().size();
    double typical =
        IntStream.range(0, RAYS).mapToDouble(ray -> panels.radius(sample(ray, n))).sum() / RAYS;
    smallest = Math.scalb(typical, -HALVINGS);
    int steps = HALVINGS + 2 + Math.getExponent(panels.tree().root().box().diameter() / typical);
    sizes = new double[steps];
    slopes = new double[steps];
    double[][] coefficients = new double[Channels.of(kernel).count()][RAYS];
    boolean homogeneous = coefficients.length == 1;
    for (int ray = 0; ray < RAYS; ray++) {
      double[][] channels = alongRay(kernel, panels, ray, steps, this::distance);
      for (int c = 0; c < channels.length; c++) {
        double[] values = channels[c];
        for (int k = 0; k < steps; k++) {
          // Far out a ray leaves the mesh, where the kernel need not be defined.
          double change = k == 0 ? 0 : Math.abs(values[k] - values[k - 1]) * 2 / distance(k);
          sizes[k] =
              Double.isFinite(values[k]) ? Math.max(sizes[k], Math.abs(values[k])) : sizes[k];
          slopes[k] = Double.isFinite(change) ? Math.max(slopes[k], change) : slopes[k];
          homogeneous &=
              Math.abs(Math.scalb(values[k], k) - values[0]) <= 1e-9 * Math.abs(values[0]);
        }
        // r·g(r), extrapolated to r = 0
        coefficients[c][ray] = 2 * smallest * (values[0] - values[1]) / Laplace.QUARTER_PI;
      }
    }
    meanSize = meanOverTriangle(sizes, 2);
    meanSlope = meanOverTriangle(slopes, 3);
    strength = sizes[0] == 0 || sizes[1] == 0 ? 0 : Math.log(sizes[0] / sizes[1]) / Math.log(2);
    double scale = sizes[0] * smallest / Laplace.QUARTER_PI;
    boolean splits =
        Math.abs(strength - 1) < 1e-3
            && Arrays.stream(coefficients)
                .allMatch(
                    rays ->
                        Arrays.stream(rays).allMatch(c -> Math.abs(c - rays[0]) <= 1e-5 * scale));
    laplaceCoefficients =
        Arrays.stream(coefficients)
            .mapToDouble(rays -> splits && Math.abs(rays[0]) > 1e-5 * scale ? rays[0] : 0)
            .toArray();
    laplace = splits && homogeneous;
    waveNumber = waveNumber(kernel, panels);
    radial = kernel instanceof PaddedKernel known && known.isRadial();
  }

  /** From the changes of sign along one ray across the mesh. */
  private static double waveNumber(Kernel kernel, Panels panels) {
    double step = panels.tree().root().box().diameter() / WAVE_SAMPLES;
    double[] values = alongRay(kernel, panels, 0, WAVE_SAMPLES, k -> (k + 1) * step)[0];
    int[] zeros =
        IntStream.range(1, WAVE_SAMPLES)
            .filter(
                k ->
                    values[k] * values[k - 1] < 0
                        && Math.abs(values[k]) > 1e-12 * Math.abs(values[0]))
            .toArray();
    return zeros.length == 0
        ? 0
        : Math.PI * (zeros.length - 0.5) / (step * (zeros[zeros.length - 1] + 0.5));
  }

  /** About k, if the kernel oscillates like cos(kr) within the mesh's diameter; otherwise 0. */
  public double waveNumber() {
    return waveNumber;
  }

  /** Whether g is a real multiple of 1/r. */
  public boolean isLaplace() {
    return laplace;
  }

  /**
   * About the mean over pairs of points, a share (r/h)^power of which lie within r of each other.
   */
  private static double meanOverTriangle(double[] values, int power) {
    return IntStream.range(0, HALVINGS)
        .mapToDouble(k -> Math.scalb(values[k], power * (k + 1 - HALVINGS)))
        .max()
        .orElseThrow();
  }

  private static int sample(int ray, int n) {
    return (int) ((long) ray * n / RAYS);
  }

  private double distance(int step) {
    return Math.scalb(smallest, step);
  }

  /** From the centre of a triangle towards one of its corners. */
  private static double[][] alongRay(
      Kernel kernel, Panels panels, int ray, int steps, IntToDoubleFunction distance) {
    int triangle = sample(ray, panels.tree().size());
    Vector3d direction = panels.corner(triangle, ray % 3).sub(panels.centre(triangle)).normalize();
    ListBatch batch = new ListBatch().start(steps, panels.absolute(panels.centre(triangle)));
    for (int axis = 0; axis < 3; axis++) {
      for (int k = 0; k < steps; k++) {
        batch.steps().positions()[axis][k] = distance.applyAsDouble(k) * direction.get(axis);
      }
    }
    double[][] channels = batch.evaluate(kernel, Layer.SINGLE);
    for (double[] values : channels) {
      for (int k = steps - 1; k >= 0; k--) {
        if (!Double.isFinite(values[k])
            && distance.applyAsDouble(k) < panels.radius(triangle) / 2) {
          throw batch.notFinite(k, values[k]);
        }
      }
    }
    return channels;
  }

  /** Refuses a kernel whose integrals do not exist or cannot be found on this mesh. */
  public void requireIntegrable() {
    if (strength > MAX_STRENGTH) {
      throw new AssemblyException(
          String.format(
              Locale.ROOT,
              "the kernel grows like 1/r^%.2f as r goes to 0, too fast to integrate over a surface; exponents up to %.1f work",
              strength,
              MAX_STRENGTH));
    }
    if (diesOutWithin(VISIBLE_HALVINGS)) {
      throw new AssemblyException(
          "the kernel dies out within a thousandth of a triangle; refine the mesh, or check the units of its parameters");
    }
  }

  /** Whether r²|g|, the mass within r, has all but vanished this many halvings below a triangle. */
  private boolean diesOutWithin(int halvings) {
    double inside = IntStream.range(0, HALVINGS - halvings).mapToDouble(this::mass).max().orElse(0);
    double outside =
        IntStream.range(HALVINGS - halvings, sizes.length).mapToDouble(this::mass).max().orElse(0);
    return outside < 1e-3 * inside;
  }

  private double mass(int step) {
    return Math.scalb(sizes[step], 2 * step);
  }

  /** α in |g| ~ r^−α as r → 0. */
  public double strength() {
    return strength;
  }

  /** By channel, c if g = c/(4πr) + a milder rest, and otherwise 0. */
  public double[] laplaceCoefficients() {
    return laplaceCoefficients;
  }

  /** Whether g is known to depend on r alone. */
  public boolean radial() {
    return radial;
  }

  /** Whether quadrature points should crowd towards r = 0: for broken exponents and sharp peaks. */
  boolean needsGrading() {
    return Math.abs(strength - Math.rint(strength)) > 0.01 || diesOutWithin(1);
  }

  /** Values below this are rounding noise beside those between neighbouring triangles. */
  public double negligible(Layer layer) {
    return Dense.ULP / 2 * (layer == Layer.SINGLE ? meanSize : meanSlope) + Dense.NEGLIGIBLE;
  }

  /** About the size of g at a distance. */
  public double sizeAt(double r) {
    return sizes[step(r)];
  }

  /** About the size of g's gradient at a distance. */
  public double gradientAt(double r) {
    return slopes[step(r)];
  }

  private int step(double r) {
    return Math.max(1, Math.min(sizes.length - 1, Math.getExponent(r / smallest) + 1));
  }

  /**
   * Whether the kernel is still like a power of r over this distance, so that orders converge
   * quickly.
   */
  public boolean isResolved(double r) {
    return waveNumber * r < 1 && gradientAt(r) * r < 4 * sizeAt(r);
  }
}
