package org.h2bem.bem.internal.quadrature;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.formula.FormulaKernel;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Laplace;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.h2bem.bem.internal.kernel.NormalUse;
import org.h2bem.bem.internal.kernel.PaddedKernel;
import org.h2bem.bem.internal.kernel.WithNormals;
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

  /** The steps of the tables from one distance to its double: the first two bits of a mantissa. */
  private static final int OCTAVE = 4;

  /** A kernel that has died out this many halvings below the size of a triangle cannot be seen. */
  private static final int VISIBLE_HALVINGS = 10;

  /** The relative step of the differences. */
  private static final double NUDGE = 1e-4;

  private final double smallest;
  private final long firstStep;
  private final double[] sizes;
  private final double[] slopes;
  private final double[] rates;
  private final double meanSize;
  private final double meanSlope;
  private final double strength;
  private final double[] laplaceCoefficients;
  private final double waveNumber;
  private final double peakWidth;

  private final boolean homogeneous;
  private final boolean isotropic;
  private final boolean radial;
  private final boolean stationary;

  private final NormalUse normals;
  private final boolean steep;
  private final boolean vanishesInPlane;

  public KernelProfile(Kernel given, Panels panels) {
    Kernel kernel = WithNormals.ifRead(given);
    normals = NormalUse.of(kernel, panels);
    double typical =
        IntStream.range(0, RAYS).mapToDouble(ray -> panels.half(sample(ray, panels))).sum() / RAYS;
    smallest = Math.scalb(1.0, Math.getExponent(typical) - HALVINGS);
    firstStep = Double.doubleToRawLongBits(smallest) >> 50;
    int steps = OCTAVE * (HALVINGS + 3 + Math.getExponent(panels.diameter() / typical));
    sizes = new double[steps];
    slopes = new double[steps];
    double[] departures = new double[steps];
    IntToDoubleFunction nudged = k -> distance(k / 2) * (1 + k % 2 * NUDGE);
    List<double[][]> rays =
        IntStream.range(0, RAYS)
            .mapToObj(ray -> alongRay(kernel, panels, ray, 2 * steps, nudged, false))
            .toList();
    rays.forEach(values -> raise(sizes, values, 1, 0, k -> 1));
    rays.forEach(values -> raise(slopes, values, 1, -1, k -> 1 / (NUDGE * distance(k))));
    double[] inPlane = PaddedKernel.readsNormals(kernel) ? inPlane(kernel, panels, nudged) : sizes;
    double oblique = exponent(sizes);
    // What vanishes on a plane is one power milder on a curved surface.
    strength = Math.max(exponent(inPlane), oblique - 1);
    steep = oblique > strength + 0.01;
    vanishesInPlane = inPlane != sizes && Arrays.stream(inPlane).allMatch(size -> size == 0);
    rays.forEach(
        values ->
            raise(
                departures,
                values,
                1,
                -Math.pow(1 + NUDGE, oblique),
                k -> 1 / (NUDGE * distance(k))));
    Stream.of(sizes, slopes, departures).forEach(KernelProfile::bridgeZeros);
    waveNumber = waveNumber(kernel, panels);
    rates = new double[steps];
    Arrays.setAll(
        rates,
        k ->
            Math.max(
                waveNumber,
                departures[k] * distance(k) > 1e-6 * sizes[k] && sizes[k] > 0
                    ? departures[k] / sizes[k]
                    : 0));
    meanSize = meanOverTriangle(sizes, 2);
    meanSlope = meanOverTriangle(slopes, 3);
    int peak = IntStream.range(0, steps).reduce((a, b) -> mass(b) > mass(a) ? b : a).orElseThrow();
    peakWidth = mass(steps - 1) < 1e-3 * mass(peak) ? distance(peak) : Double.POSITIVE_INFINITY;
    laplaceCoefficients = coefficients(rays);

    homogeneous =
        rays.stream()
            .flatMap(Arrays::stream)
            .allMatch(
                values ->
                    IntStream.range(0, steps)
                        .allMatch(
                            k ->
                                Math.abs(values[2 * k] * distance(k) / smallest - values[0])
                                    <= 1e-13 * sizes[0]));
    int[] components = Channels.of(kernel).ofComponent();
    DoubleSummaryStatistics squares =
        rays.stream()
            .mapToDouble(
                ray -> Arrays.stream(components).mapToDouble(c -> ray[c][0] * ray[c][0]).sum())
            .summaryStatistics();
    isotropic = squares.getMax() - squares.getMin() <= 1e-9 * squares.getMax();
    radial = kernel instanceof PaddedKernel known && known.isRadial();
    stationary = kernel instanceof PaddedKernel known && known.isStationary();
  }

  private static double exponent(double[] table) {
    return table[0] == 0 || table[OCTAVE] == 0
        ? 0
        : Math.log(table[0] / table[OCTAVE]) / Math.log(2);
  }

  /** The sizes with the triangles' own normals, and 0 where they are rounding errors. */
  private double[] inPlane(Kernel kernel, Panels panels, IntToDoubleFunction distance) {
    double[] table = new double[sizes.length];
    IntStream.range(0, RAYS)
        .forEach(
            ray ->
                raise(
                    table,
                    alongRay(kernel, panels, ray, 2 * table.length, distance, true),
                    1,
                    0,
                    k -> 1));
    Arrays.setAll(
        table,
        k ->
            table[k]
                    > (1e-11
                            + (kernel instanceof FormulaKernel
                                ? 0
                                : 16 * panels.slack() / distance(k)))
                        * sizes[k]
                ? table[k]
                : 0);
    return table;
  }

  /** Raises a table to factor · Σ |a g(r) + b g(r + nudge)| over the channels of one ray. */
  private static void raise(
      double[] table, double[][] ray, double a, double b, IntToDoubleFunction factor) {
    for (int k = 0; k < table.length; k++) {
      double size = 0;
      for (double[] values : ray) {
        size += factor.applyAsDouble(k) * Math.abs(a * values[2 * k] + b * values[2 * k + 1]);
      }
      // Far out a ray leaves the mesh, where the kernel need not be defined.
      table[k] = Double.isFinite(size) ? Math.max(table[k], size) : table[k];
    }
  }

  /** An envelope does not dip where the kernel changes its sign. */
  private static void bridgeZeros(double[] table) {
    double[] sampled = table.clone();
    for (int k = 0; k < table.length; k++) {
      for (int ahead = k + 1; ahead <= k + OCTAVE && ahead < table.length && k > 0; ahead++) {
        table[k] = Math.max(table[k], Math.min(table[k - 1], sampled[ahead]));
      }
    }
  }

  /** 4π r g(r), extrapolated to r = 0, if it is the same on all rays. */
  private double[] coefficients(List<double[][]> rays) {
    double[][] limits = new double[rays.get(0).length][RAYS];
    for (int c = 0; c < limits.length; c++) {
      for (int ray = 0; ray < RAYS; ray++) {
        limits[c][ray] =
            2
                * smallest
                * (rays.get(ray)[c][0] - rays.get(ray)[c][2 * OCTAVE])
                / Laplace.INV_FOUR_PI;
      }
    }
    double noise = 1e-5 * sizes[0] * smallest / Laplace.INV_FOUR_PI;
    boolean splits =
        !steep
            && Math.abs(strength - 1) < 1e-3
            && Arrays.stream(limits)
                .allMatch(all -> Arrays.stream(all).allMatch(c -> Math.abs(c - all[0]) <= noise));
    return Arrays.stream(limits)
        .mapToDouble(all -> splits && Math.abs(all[0]) > noise ? all[0] : 0)
        .toArray();
  }

  /** From the changes of sign along one ray across the mesh. */
  private static double waveNumber(Kernel kernel, Panels panels) {
    double step = panels.diameter() / WAVE_SAMPLES;
    double[] values = alongRay(kernel, panels, 0, WAVE_SAMPLES, k -> (k + 1) * step, false)[0];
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

  /**
   * About the mean over pairs of points, a share (r/h)^power of which lie within r of each other.
   */
  private static double meanOverTriangle(double[] values, int power) {
    return IntStream.range(0, HALVINGS)
        .mapToDouble(k -> Math.scalb(values[OCTAVE * k], power * (k + 1 - HALVINGS)))
        .max()
        .orElseThrow();
  }

  private static int sample(int ray, Panels panels) {
    return (int) ((long) ray * panels.size() / RAYS);
  }

  private double distance(int step) {
    return Math.scalb(smallest * (1 + (double) (step % OCTAVE) / OCTAVE), step / OCTAVE);
  }

  /**
   * From the centre of a triangle towards one of its corners, with its own normal or with two
   * oblique ones.
   */
  private static double[][] alongRay(
      Kernel kernel,
      Panels panels,
      int ray,
      int steps,
      IntToDoubleFunction distance,
      boolean ownNormal) {
    int triangle = sample(ray, panels);
    Vector3d direction = panels.corner(triangle, ray % 3).sub(panels.centre(triangle)).normalize();
    ListBatch batch = new ListBatch().start(steps, panels.absolute(panels.centre(triangle)));
    for (int k = 0; k < steps; k++) {
      double r = distance.applyAsDouble(k);
      for (int axis = 0; axis < 3; axis++) {
        batch.steps().positions()[axis][k] = r * direction.get(axis);
      }
    }
    Vector3d normal = panels.normal(triangle);
    Vector3d aside = normal.cross(direction, new Vector3d());
    double tilt = ownNormal ? 0 : 1 + ray % 4;
    batch
        .starts()
        .face(
            new Vector3d(normal)
                .fma(ray % 2 == 0 ? tilt : -0.6 * tilt, direction)
                .fma(0.7 * tilt, aside)
                .normalize());
    batch
        .steps()
        .face(
            normal
                .fma(0.8 * tilt, direction)
                .fma(ray % 3 == 0 ? 0.3 * tilt : -tilt, aside)
                .normalize());
    double[][] channels = batch.evaluate(kernel, Layer.SINGLE);
    for (double[] values : channels) {
      for (int k = steps - 1; k >= 0; k--) {
        if (!Double.isFinite(values[k]) && distance.applyAsDouble(k) < panels.half(triangle) / 2) {
          throw batch.notFinite(k, values[k]);
        }
      }
    }
    return channels;
  }

  /** Refuses a kernel whose integrals do not exist or cannot be found on this mesh. */
  public void requireIntegrable() {
    if (strength > MAX_STRENGTH + 1e-6) {
      throw new AssemblyException(
          String.format(
              Locale.ROOT,
              "the kernel grows like 1/r^%.2f as r goes to 0, too fast to integrate over a surface; exponents up to %.1f work",
              strength,
              MAX_STRENGTH));
    }
    int visible = OCTAVE * (HALVINGS - VISIBLE_HALVINGS);
    if (IntStream.range(visible, sizes.length).mapToDouble(this::mass).max().orElse(0)
        < 1e-3 * IntStream.range(0, visible).mapToDouble(this::mass).max().orElse(0)) {
      throw new AssemblyException(
          "the kernel dies out within a thousandth of a triangle; refine the mesh, or check the units of its parameters");
    }
  }

  /** r²|g|, about the integral over the distances up to r. */
  private double mass(int step) {
    return (steep ? distance(step) : 1) * sizes[step] * distance(step) * distance(step);
  }

  /** Where a kernel that dies out has most of its integral; infinite for any other. */
  double peakWidth() {
    return peakWidth;
  }

  public NormalUse normals() {
    return normals;
  }

  /** Whether the normals make it more singular off the surface than on it, as a double layer is. */
  boolean isSteep() {
    return steep;
  }

  /** Whether its normals make it vanish between points of one plane. */
  public boolean vanishesInPlane() {
    return vanishesInPlane;
  }

  /** α in |g| ~ r^−α as r → 0 on a smooth surface. */
  public double strength() {
    return strength;
  }

  /** By channel, c if g = c/(4πr) + a milder rest, and otherwise 0. */
  public double[] laplaceCoefficients() {
    return laplaceCoefficients;
  }

  /** r times the size of that part. */
  double laplaceSize() {
    return Cubature.size(laplaceCoefficients) * Laplace.INV_FOUR_PI;
  }

  /** Whether r·g is constant along each ray. */
  boolean isHomogeneous() {
    return homogeneous;
  }

  /** Whether g has the same Frobenius norm along all rays. */
  boolean isIsotropic() {
    return isotropic;
  }

  /** Whether g is known to depend on r alone. */
  public boolean isRadial() {
    return radial;
  }

  /** Whether g is known to depend on x − y alone. */
  boolean isStationary() {
    return stationary;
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

  /** About |k| if g is like r^−α exp(kr) at a distance, for a real or complex k. */
  public double rateAt(double r) {
    return rates[step(r)];
  }

  private int step(double r) {
    return (int)
        Math.max(0, Math.min(sizes.length - 1, (Double.doubleToRawLongBits(r) >> 50) - firstStep));
  }
}
