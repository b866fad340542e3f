package org.h2bem.benchmarks;

import static org.h2bem.benchmarks.PeerBenchmark.ROUNDS;
import static org.h2bem.benchmarks.PeerBenchmark.TOLERANCE;
import static org.h2bem.benchmarks.PeerBenchmark.median;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernels;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.internal.dense.Backends;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.product.Multiplication;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.mesh.Meshes;

/**
 * Where the time of the sphere's product in {@link PeerBenchmark} goes, and how its rate compares
 * with that of a large dense product.
 */
public final class RateBenchmark {
  private static final Partitioning PARTITIONING =
      Partitioning.of(96, Partitioning.standard().eta());
  private static final int DENSE_SIZE = 192;
  private static final int DENSE_REPEATS = 2000;

  private final Dense dense = Backends.tuned();
  private final H2Matrix x = assemble();
  private final H2Matrix y = assemble();

  /** The medians of a method's seconds and of the dense GFlop/s between its runs. */
  private record Timing(ProductMethod method, double seconds, double denseRate) {}

  private RateBenchmark() {}

  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    RateBenchmark benchmark = new RateBenchmark();
    // All timings come first: the recorder and the counter change the compiled code.
    List<Timing> timings = Arrays.stream(ProductMethod.values()).map(benchmark::time).toList();
    for (Timing timing : timings) {
      benchmark.report(timing);
    }
  }

  private static H2Matrix assemble() {
    return Galerkin.on(Meshes.sphere(32768))
        .with(PARTITIONING)
        .singleLayer(Kernels.laplace(), TOLERANCE);
  }

  private Timing time(ProductMethod method) {
    multiply(method, dense); // for the JIT compiler
    double[] seconds = new double[ROUNDS];
    double[] denseRates = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      seconds[round] = multiply(method, dense);
      denseRates[round] = denseRate();
    }
    return new Timing(method, median(seconds), median(denseRates));
  }

  private void report(Timing timing) throws IOException {
    ProductMethod method = timing.method;
    Profile profile =
        Profile.of(() -> IntStream.range(0, ROUNDS).forEach(round -> multiply(method, dense)));
    CountingKernels counter = new CountingKernels(dense.kernels());
    multiply(method, dense.with(counter));
    double gigaflop = counter.operations() / 1e9;
    double rate = gigaflop / timing.seconds;
    System.out.printf(
        "%s: %.0f GFlop in %.2f s = %.1f GFlop/s, %.0f %% of a dense product's %.1f GFlop/s%n",
        PeerBenchmark.name(method),
        gigaflop,
        timing.seconds,
        rate,
        100 * rate / timing.denseRate,
        timing.denseRate);
    System.out.println("  spent in: " + profile.shares(name -> name.startsWith("org.h2bem.")));
    System.out.println(
        "  on behalf of: "
            + profile.shares(name -> name.matches("org\\.h2bem.*\\.(product|compress)\\..*")));
  }

  /** The seconds of one product on one thread. */
  private double multiply(ProductMethod method, Dense backend) {
    System.gc();
    return Multiplication.run(
            x.nested(),
            y.nested(),
            BlockTree.admissibility(PARTITIONING.eta()),
            TOLERANCE.value(),
            method == ProductMethod.LINEAR,
            backend,
            new Workers(1))
        .seconds();
  }

  /** The GFlop/s of a square product that stays in the cache. */
  private double denseRate() {
    double[] entries = new SplittableRandom(1).doubles(DENSE_SIZE * DENSE_SIZE).toArray();
    Matrix a = Matrix.of(DENSE_SIZE, DENSE_SIZE, entries);
    Matrix sum = Matrix.zeros(DENSE_SIZE, DENSE_SIZE);
    long start = System.nanoTime();
    for (int i = 0; i < DENSE_REPEATS; i++) {
      dense.addProduct(a, a.transpose(), sum);
    }
    return 2 * Math.pow(DENSE_SIZE, 3) * DENSE_REPEATS / (System.nanoTime() - start);
  }
}
