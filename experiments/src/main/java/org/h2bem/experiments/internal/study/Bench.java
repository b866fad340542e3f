package org.h2bem.experiments.internal.study;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Product;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.matrix.BlockErrors;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.jspecify.annotations.Nullable;

/**
 * Assembles, multiplies and measures. Cases in a row that share their factors assemble them once.
 */
public final class Bench {
  private static final double MEGABYTE = 1 << 20;

  private final Consumer<String> progress;
  private final Set<String> warm = new HashSet<>();
  private @Nullable Factors last;

  /** The two factors, with the key of all that decided them. */
  public record Factors(String key, Mesh mesh, H2Matrix x, H2Matrix y, double seconds) {}

  /** A product with its figures, and its blocks as in {@link Result} if it was checked. */
  public record Measurement(
      Factors factors, H2Matrix z, Figures figures, @Nullable List<double[]> blocks) {
    /** The cause, if a checked block is outside the tolerance. */
    public Optional<String> brokenContract(double eps) {
      Double worst = figures.maxBlockError();
      return worst == null || worst <= eps
          ? Optional.empty()
          : Optional.of(
              "the contract is broken: a block has the relative error " + worst + ", above " + eps);
    }
  }

  public Bench(Consumer<String> progress) {
    this.progress = progress;
  }

  /**
   * Says what is in use, and runs small products so that the timings that follow hold no JIT time.
   */
  public void prepare(Settings settings, boolean warmUp) {
    Compute compute = settings.compute();
    if (warm.add(Machine.describe(compute))) {
      progress.accept(Machine.describe(compute));
    }
    if (warmUp && warm.add(settings.blas() + settings.layer() + settings.method())) {
      progress.accept("warming up the JIT compiler");
      Tolerance tolerance = Tolerance.of(Settings.DEFAULT_EPS);
      H2Matrix x =
          settings.layer().equals("single")
              ? Galerkin.on(Meshes.sphere(4608))
                  .with(compute)
                  .singleLayer(Kernels.laplace(), tolerance)
              : Galerkin.on(Meshes.cube(3072))
                  .with(compute)
                  .doubleLayer(Kernels.laplace(), tolerance);
      for (int round = 0; round < 3; round++) {
        x.multiply(x, tolerance, settings.productMethod());
      }
    }
  }

  /** Lets go of the factors that were kept for the next case. */
  void release() {
    last = null;
  }

  public Measurement measure(Case job, boolean checkBlocks) {
    Settings settings = job.settings();
    List<MemoryPoolMXBean> pools =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    String key =
        List.of(
                job.mesh().hash(),
                job.kernelHash(),
                settings.layer(),
                settings.rightLayer(),
                settings.assemblyEps(),
                settings.eta(),
                settings.leafSize(),
                settings.blas(),
                settings.threads(),
                settings.repeat())
            .toString();
    if (last != null && !last.key.equals(key)) {
      release();
    }
    System.gc(); // so that no case pays for the garbage of the one before
    pools.forEach(MemoryPoolMXBean::resetPeakUsage);
    Factors factors = last == null ? assemble(job, key) : last;
    last = factors;
    System.gc();
    progress.accept("multiplying");
    Product product =
        factors.x.multiply(factors.y, Tolerance.of(settings.eps()), settings.productMethod());
    double peak = pools.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum() / MEGABYTE;
    progress.accept("measuring the error");
    H2Matrix z = product.matrix();
    List<double[]> blocks = checkBlocks ? blocks(factors, z.nested(), settings.compute()) : null;
    Map<Integer, IntSummaryStatistics> ranks = ranksByLevel(z.nested());
    Figures figures =
        new Figures(
            factors.seconds,
            product.seconds() - product.columnSeconds(),
            product.columnSeconds(),
            product.seconds(),
            z.storageBytes() / MEGABYTE,
            factors.x.storageBytes() / MEGABYTE,
            product.relativeError(settings.seed()),
            blocks == null
                ? null
                : blocks.stream().mapToDouble(block -> block[5]).max().orElseThrow(),
            product.tightened(),
            product.fallbacks(),
            peak,
            ranks.values().stream().mapToDouble(level -> level.getAverage()).toArray(),
            ranks.values().stream().mapToInt(level -> level.getMax()).toArray());
    if (!Double.isFinite(figures.relError())) {
      throw new ArithmeticException("the product's error is " + figures.relError());
    }
    return new Measurement(factors, z, figures, blocks);
  }

  private Factors assemble(Case job, String key) {
    Settings s = job.settings();
    progress.accept("assembling " + job.size() + " unknowns");
    Mesh mesh = job.mesh().mesh();
    long start = System.nanoTime();
    Galerkin galerkin =
        Galerkin.on(mesh).with(Partitioning.of(s.leafSize(), s.eta())).with(s.compute());
    H2Matrix x =
        operator(
            galerkin, job.left().kernel(), Choices.parse(Layer.class, s.layer()), s.assemblyEps());
    H2Matrix y =
        s.hasEqualFactors()
            ? x
            : operator(
                galerkin,
                job.right().kernel(),
                Choices.parse(Layer.class, s.rightLayer()),
                s.assemblyEps());
    return new Factors(key, mesh, x, y, (System.nanoTime() - start) / 1e9);
  }

  public static H2Matrix operator(Galerkin galerkin, Kernel kernel, Layer layer, double eps) {
    return layer == Layer.SINGLE
        ? galerkin.singleLayer(kernel, Tolerance.of(eps))
        : galerkin.doubleLayer(kernel, Tolerance.of(eps));
  }

  /** The relative error of each block of Z against the dense X Y, by block number. */
  public static double[] blockErrors(H2Matrix x, H2Matrix y, NestedMatrix z, Compute compute) {
    return compute.run(
        workers -> BlockErrors.of(x.nested(), y.nested(), z, compute.dense(), workers));
  }

  private static List<double[]> blocks(Factors factors, NestedMatrix z, Compute compute) {
    double[] errors = blockErrors(factors.x, factors.y, z, compute);
    BlockTree tree = z.blocks();
    return tree.leaves()
        .mapToObj(
            b -> {
              Cluster t = tree.row(b);
              Cluster r = tree.column(b);
              int rank = z.isZero(b) ? 0 : Math.min(z.rowBasis().rank(t), z.columnBasis().rank(r));
              return new double[] {
                t.start(), t.end(), r.start(), r.end(), tree.isAdmissible(b) ? rank : -1, errors[b]
              };
            })
        .toList();
  }

  private static Map<Integer, IntSummaryStatistics> ranksByLevel(NestedMatrix z) {
    return z.blocks().rowTree().clusters().stream()
        .collect(
            Collectors.groupingBy(
                Cluster::level, TreeMap::new, Collectors.summarizingInt(z.rowBasis()::rank)));
  }
}
