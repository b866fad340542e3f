package org.h2bem.bem.internal.check;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Differences;
import org.h2bem.bem.internal.kernel.ListBatch;

/** Looks at a kernel on seeded pairs of triangle centres, half of them close together. */
public final class PointChecks {
  public static final int PAIRS = 2000;

  private final Kernel kernel;
  private final Panels panels;
  private final int[] rows = new int[PAIRS];
  private final int[] columns = new int[PAIRS];

  /** The mesh needs two or more triangles. */
  public PointChecks(Kernel kernel, Panels panels) {
    this.kernel = kernel;
    this.panels = panels;
    int n = panels.tree().size();
    SplittableRandom random = new SplittableRandom(1);
    for (int p = 0; p < PAIRS; p++) {
      rows[p] = random.nextInt(n);
      columns[p] = (rows[p] + 1 + random.nextInt(p % 2 == 0 ? n - 1 : Math.min(n - 1, 8))) % n;
    }
  }

  /** Throws an exception that names the two points if a value is not finite. */
  public void requireFinite(Layer layer) {
    ListBatch batch = batch(rows, columns);
    for (double[] values : batch.evaluate(kernel, layer)) {
      for (int p = 0; p < PAIRS; p++) {
        if (!Double.isFinite(values[p])) {
          throw batch.notFinite(p, values[p]);
        }
      }
    }
  }

  /** ‖g(x, y) − g(y, x)ᵀ‖ relative to ‖g‖. */
  public double asymmetry() {
    Channels channels = Channels.of(kernel);
    double[][] forward = batch(rows, columns).evaluate(kernel, Layer.SINGLE);
    double[][] backward = batch(columns, rows).evaluate(kernel, Layer.SINGLE);
    int d = channels.dimension();
    int width = channels.complex() ? 2 : 1;
    int[] of = channels.ofComponent();
    return difference(
        Arrays.stream(of).mapToObj(c -> forward[c]).toArray(double[][]::new),
        IntStream.range(0, of.length)
            .mapToObj(k -> backward[of[(k / width % d * d + k / width / d) * width + k % width]])
            .toArray(double[][]::new),
        0);
  }

  /** The kernel's own normal derivative against central differences, beyond their rounding. */
  public double derivativeError() {
    ListBatch batch = batch(rows, columns);
    double[][] differences = new double[Channels.of(kernel).count()][PAIRS];
    Differences.normalDerivatives(kernel, batch, differences);
    double[][] values = batch.evaluate(kernel, Layer.SINGLE);
    double noise =
        IntStream.range(0, PAIRS)
            .mapToDouble(
                p ->
                    1e-11
                        * Arrays.stream(values).mapToDouble(channel -> Math.abs(channel[p])).sum()
                        / batch.distances()[p])
            .max()
            .orElse(0);
    return difference(batch.evaluate(kernel, Layer.DOUBLE), differences, noise);
  }

  private static double difference(double[][] a, double[][] b, double noise) {
    double error = 0;
    double size = 0;
    for (int c = 0; c < a.length; c++) {
      for (int p = 0; p < PAIRS; p++) {
        error = Math.hypot(error, Math.max(0, Math.abs(a[c][p] - b[c][p]) - noise));
        size = Math.hypot(size, Math.max(Math.abs(a[c][p]), Math.abs(b[c][p])));
      }
    }
    return error == 0 ? 0 : error / size;
  }

  private ListBatch batch(int[] xs, int[] ys) {
    ListBatch batch = new ListBatch().start(PAIRS, panels.origin());
    for (int p = 0; p < PAIRS; p++) {
      for (int axis = 0; axis < 3; axis++) {
        double x = panels.centre(xs[p]).get(axis);
        batch.starts().positions()[axis][p] = x;
        batch.steps().positions()[axis][p] = panels.centre(ys[p]).get(axis) - x;
        batch.starts().normals()[axis][p] = panels.normal(xs[p]).get(axis);
        batch.steps().normals()[axis][p] = panels.normal(ys[p]).get(axis);
      }
    }
    return batch;
  }
}
