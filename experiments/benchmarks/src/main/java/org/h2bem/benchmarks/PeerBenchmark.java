package org.h2bem.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.internal.kernel.Layer;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Product;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;

/**
 * Times the product beside hmat-oss, on one thread. Each side first picks its fastest leaf size;
 * then they take turns. h2bem may not store more than the peer, and both multiply two separate
 * copies.
 */
public final class PeerBenchmark {
  static final Tolerance TOLERANCE = Tolerance.of(1e-4);
  static final int ROUNDS = 5;
  private static final int[] LEAF_SIZES = {32, 64, 96};
  private static final List<Peer.Setting> PEER_SETTINGS =
      List.of(
          new Peer.Setting(32, "median"),
          new Peer.Setting(64, "median"),
          new Peer.Setting(128, "median"),
          new Peer.Setting(256, "median"),
          new Peer.Setting(100, "geometric"));

  private final Path driver;
  private final Path operator;
  private final Mesh mesh;
  private final Layer layer;

  private record Factors(int leafSize, H2Matrix x, H2Matrix y) {
    Product multiply(ProductMethod method) {
      System.gc();
      return x.multiply(y, TOLERANCE, method);
    }
  }

  private PeerBenchmark(Path folder, Mesh mesh, Layer layer) {
    driver = folder.resolve("driver");
    operator = folder.resolve("operator.bin");
    this.mesh = mesh;
    this.layer = layer;
  }

  /** The argument is the folder that holds the compiled driver. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    System.out.println("h2bem: " + Compute.standard().backend() + "; Java " + Runtime.version());
    System.out.println("\nsphere 32768, single layer");
    new PeerBenchmark(Path.of(args[0]), Meshes.sphere(32768), Layer.SINGLE).run();
    System.out.println("\ncube 12288, double layer");
    new PeerBenchmark(Path.of(args[0]), Meshes.cube(12288), Layer.DOUBLE).run();
  }

  private H2Matrix assemble(int leafSize) {
    Galerkin galerkin =
        Galerkin.on(mesh).with(Partitioning.of(leafSize, Partitioning.standard().eta()));
    H2Matrix matrix =
        layer == Layer.SINGLE
            ? galerkin.singleLayer(Kernels.laplace(), TOLERANCE)
            : galerkin.doubleLayer(Kernels.laplace(), TOLERANCE);
    return matrix.on(Compute.of(Blas.AUTO, 1));
  }

  private void run() throws IOException {
    List<Factors> candidates =
        Arrays.stream(LEAF_SIZES)
            .mapToObj(size -> new Factors(size, assemble(size), assemble(size)))
            .toList();
    PeerOperator.write(operator, mesh, layer, candidates.get(0).x);
    Map.Entry<Peer.Setting, Peer.Run> best = fastestPeer();
    Map<ProductMethod, Factors> chosen = new EnumMap<>(ProductMethod.class);
    for (ProductMethod method : ProductMethod.values()) {
      chosen.put(method, fastest(candidates, method, best.getValue().megabytes()));
    }
    double[] theirs = new double[ROUNDS];
    double[][] ours = new double[ProductMethod.values().length][ROUNDS];
    try (Peer peer = new Peer(driver, operator, TOLERANCE.value(), best.getKey())) {
      for (int round = 0; round < ROUNDS; round++) {
        theirs[round] = peer.multiply().seconds();
        int row = 0;
        for (Map.Entry<ProductMethod, Factors> side : chosen.entrySet()) {
          ours[row++][round] = side.getValue().multiply(side.getKey()).seconds();
        }
      }
    }
    System.out.println(
        "side        setting              median/s   min/s   max/s      MB    error  ratio");
    print(
        "hmat-oss",
        best.getKey().toString(),
        theirs,
        best.getValue().megabytes(),
        best.getValue().error(),
        theirs);
    int row = 0;
    for (Map.Entry<ProductMethod, Factors> side : chosen.entrySet()) {
      Product product = side.getValue().multiply(side.getKey());
      print(
          name(side.getKey()),
          "leaf " + side.getValue().leafSize,
          ours[row++],
          megabytes(product),
          product.relativeError(1),
          theirs);
    }
    System.out.printf(
        "the two sides' operators differ by %.1e on a random vector%n",
        best.getValue().operatorError());
  }

  private Map.Entry<Peer.Setting, Peer.Run> fastestPeer() throws IOException {
    Map<Peer.Setting, Peer.Run> runs = new HashMap<>();
    for (Peer.Setting setting : PEER_SETTINGS) {
      try (Peer peer = new Peer(driver, operator, TOLERANCE.value(), setting)) {
        Peer.Run run = peer.multiply();
        runs.put(setting, run);
        System.err.printf(
            "  trying hmat-oss, %s: %.2f s, %.0f MB%n", setting, run.seconds(), run.megabytes());
      }
    }
    return Collections.min(
        runs.entrySet(), Comparator.comparingDouble(entry -> entry.getValue().seconds()));
  }

  private static Factors fastest(
      List<Factors> candidates, ProductMethod method, double maxMegabytes) {
    candidates.get(0).multiply(method); // for the JIT compiler
    Map<Factors, Double> seconds = new HashMap<>();
    for (Factors factors : candidates) {
      Product product = factors.multiply(method);
      System.err.printf(
          "  trying %s, leaf %d: %.2f s, %.0f MB%n",
          name(method), factors.leafSize, product.seconds(), megabytes(product));
      if (megabytes(product) <= maxMegabytes) {
        seconds.put(factors, product.seconds());
      }
    }
    return Collections.min(seconds.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  static String name(ProductMethod method) {
    return method.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static double megabytes(Product product) {
    return product.matrix().storageBytes() / (double) (1 << 20);
  }

  private static void print(
      String side,
      String setting,
      double[] seconds,
      double megabytes,
      double error,
      double[] peer) {
    double[] sorted = Arrays.stream(seconds).sorted().toArray();
    System.out.printf(
        "%-11s %-20s %8.2f %7.2f %7.2f %7.1f %8.1e %6.1f%n",
        side,
        setting,
        median(seconds),
        sorted[0],
        sorted[ROUNDS - 1],
        megabytes,
        error,
        median(peer) / median(seconds));
  }
}
