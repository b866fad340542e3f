package org.h2bem.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Layer;
import org.h2bem.core.Blas;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.Factorization;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.Partitioning;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;

/**
 * h2bem beside hmat-oss, on one thread. For each row the peer picks its fastest setting. h2bem
 * picks its fastest among those with no larger error and no more storage; then they take turns.
 */
public final class PeerBenchmark implements AutoCloseable {
  private static final Compute ONE = Compute.of(Blas.AUTO, 1);
  private static final List<Integer> LEAF_SIZES = List.of(32, 64, 96);
  private static final List<String> PEER_SETTINGS =
      List.of("64 median", "128 median", "100 geometric");
  private static final double WAVE_NUMBER = 5;

  private final Path folder;
  private final String name;
  private final double eps;
  private final Map<Integer, H2Matrix> operators = new TreeMap<>();
  private final List<Peer> peers = new ArrayList<>();
  private final double[] probe;

  /** One of h2bem's settings for a row. */
  private record Candidate(String name, Supplier<Trial> run, H2Matrix operator, double eps) {}

  private record Chosen(Peer peer, Candidate ours) {}

  /** Assembles the layer plus a multiple of the mass matrix; with a wave number, for acoustic. */
  private PeerBenchmark(Path folder, String name, Mesh mesh, PeerOperator kind, double eps)
      throws IOException {
    this.folder = folder;
    this.name = name;
    this.eps = eps;
    probe = new SplittableRandom(1).doubles(mesh.triangleCount(), -1, 1).toArray();
    for (int leafSize : kind.waveNumber() == 0 ? LEAF_SIZES : List.of(20, 40)) {
      H2Matrix layer =
          Galerkin.on(mesh)
              .with(Partitioning.of(leafSize, 4))
              .operator(kind.layer(), kind.kernel(), Tolerance.of(eps))
              .on(ONE);
      operators.put(
          leafSize,
          kind.mass() == 0
              ? layer
              : layer.plusDiagonal(
                  IntStream.range(0, probe.length)
                      .mapToDouble(t -> kind.mass() * mesh.area(t))
                      .toArray()));
    }
    kind.write(folder.resolve("operator.bin"), mesh, operators.values().iterator().next(), probe);
  }

  /** The folder that holds the compiled drivers, and the groups of rows to run; none means all. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    System.out.println("h2bem: " + ONE.backend() + "; Java " + Runtime.version());
    Path folder = Path.of(args[0]);
    Predicate<String> wanted = group -> args.length == 1 || List.of(args).contains(group);
    PeerOperator single = new PeerOperator(Layer.SINGLE, 0, 0);
    if (wanted.test("sphere")) {
      try (PeerBenchmark sphere =
          new PeerBenchmark(folder, "G, sphere 32768", Meshes.sphere(32768), single, 1e-4)) {
        sphere.start("driver", true);
        sphere.apply();
        sphere.factor("llt");
        sphere.start("driver", false);
        sphere.product();
      }
    }
    if (wanted.test("inverse")) {
      try (PeerBenchmark sphere =
          new PeerBenchmark(folder, "G, sphere 8192", Meshes.sphere(8192), single, 1e-4)) {
        sphere.start("driver", false);
        sphere.inverse(sphere.product());
      }
    }
    if (wanted.test("cube")) {
      try (PeerBenchmark cube =
          new PeerBenchmark(
              folder,
              "K, cube 12288",
              Meshes.cube(12288),
              new PeerOperator(Layer.DOUBLE, 0, 0),
              1e-4)) {
        cube.start("driver", false);
        cube.product();
      }
      try (PeerBenchmark cube =
          new PeerBenchmark(
              folder,
              "K - M/2, cube 27648",
              Meshes.cube(27648),
              new PeerOperator(Layer.DOUBLE, -0.5, 0),
              1e-4)) {
        cube.start("driver", false);
        cube.factor("lu");
      }
    }
    if (wanted.test("tight")) {
      try (PeerBenchmark sphere =
          new PeerBenchmark(folder, "G at 1e-8, sphere 8192", Meshes.sphere(8192), single, 1e-8)) {
        sphere.start("driver", false);
        sphere.product();
      }
    }
    if (wanted.test("acoustic")) {
      try (PeerBenchmark wave =
          new PeerBenchmark(
              folder,
              "acoustic, sphere 18432",
              Meshes.sphere(18432),
              new PeerOperator(Layer.SINGLE, 0, WAVE_NUMBER),
              1e-4)) {
        wave.start("complex-driver", false);
        wave.product();
        wave.start("complex-driver", true);
        wave.iterate();
      }
    }
  }

  private void start(String driver, boolean symmetric) throws IOException {
    close();
    for (String setting : PEER_SETTINGS) {
      peers.add(
          new Peer(
              folder.resolve(driver), folder.resolve("operator.bin"), eps, setting, symmetric));
    }
  }

  @Override
  public void close() {
    peers.forEach(Peer::close);
    peers.clear();
  }

  private List<Candidate> candidates(
      List<Double> tolerances, BiFunction<H2Matrix, Tolerance, Trial> work) {
    return operators.entrySet().stream()
        .flatMap(
            operator ->
                tolerances.stream()
                    .map(
                        tolerance ->
                            new Candidate(
                                String.format(
                                    "h2bem, leaf %d, eps %.0e", operator.getKey(), tolerance),
                                () -> work.apply(operator.getValue(), Tolerance.of(tolerance)),
                                operator.getValue(),
                                tolerance)))
        .toList();
  }

  private static <T> Map.Entry<T, Trial> fastest(
      List<T> settings,
      Function<T, String> names,
      Function<T, Trial> work,
      Predicate<Trial> allowed) {
    List<Map.Entry<T, Trial>> trials =
        settings.stream().map(setting -> Map.entry(setting, work.apply(setting))).toList();
    trials.forEach(
        trial ->
            System.err.println("    " + names.apply(trial.getKey()) + ": " + trial.getValue()));
    return Collections.min(
        trials,
        Comparator.<Map.Entry<T, Trial>, Boolean>comparing(trial -> !allowed.test(trial.getValue()))
            .thenComparingDouble(trial -> trial.getValue().seconds()));
  }

  private Chosen duel(
      String row, Function<Peer, Trial> theirs, List<Candidate> candidates, boolean bounded) {
    Map.Entry<Peer, Trial> peer = fastest(peers, Peer::name, theirs, trial -> true);
    Predicate<Trial> allowed =
        trial ->
            !bounded
                || (trial.megabytes() <= peer.getValue().megabytes()
                    && trial.error() <= peer.getValue().error());
    Map.Entry<Candidate, Trial> ours =
        fastest(candidates, Candidate::name, candidate -> candidate.run.get(), allowed);
    Trial.compare(
        row
            + " of "
            + name
            + (allowed.test(ours.getValue())
                ? ""
                : " (no setting has both less storage and less error)"),
        Trial.ROUNDS,
        peer.getKey().name(),
        () -> theirs.apply(peer.getKey()),
        ours.getKey().name,
        ours.getKey().run);
    return new Chosen(peer.getKey(), ours.getKey());
  }

  private Chosen product() {
    List<Candidate> candidates =
        Arrays.stream(ProductMethod.values())
            .filter(ProductMethod::isAdaptive)
            .flatMap(
                method ->
                    candidates(
                            List.of(eps),
                            (x, tolerance) ->
                                Trial.of(
                                    () -> x.multiply(x, tolerance, method),
                                    product -> product.matrix().storageBytes(),
                                    product -> product.relativeError(1)))
                        .stream()
                        .map(
                            c ->
                                new Candidate(
                                    c.name + ", " + method.name().toLowerCase(Locale.ROOT),
                                    c.run,
                                    c.operator,
                                    c.eps)))
            .toList();
    return duel("general product", peer -> peer.ask("product"), candidates, true);
  }

  private void apply() {
    duel(
        "matrix times vector",
        peer -> peer.repeated("apply"),
        candidates(
            List.of(eps), (x, tolerance) -> Trial.repeated(() -> x.apply(probe), x.storageBytes())),
        true);
  }

  private void factor(String method) {
    Chosen chosen =
        duel(
            method,
            peer -> peer.ask(method),
            candidates(
                List.of(eps / 10, eps, 10 * eps),
                (x, tolerance) ->
                    Trial.of(
                        () -> x.factor(tolerance),
                        Factorization::storageBytes,
                        factors -> gain(x, factors))),
            true);
    Factorization factors = chosen.ours.operator.factor(Tolerance.of(chosen.ours.eps));
    Trial.compare(
        "one solve with these factors",
        Trial.ROUNDS,
        chosen.peer.name(),
        () -> chosen.peer.repeated("solve"),
        chosen.ours.name,
        () -> Trial.repeated(() -> factors.solve(probe), factors.storageBytes()));
  }

  /** The driver's error: the largest gain in ten steps x ← x − F⁻¹A x. */
  private double gain(H2Matrix a, Factorization factors) {
    double[] x = probe.clone();
    double largest = 0;
    for (int step = 0; step < 10; step++) {
      double length = Math.sqrt(Arrays.stream(x).map(entry -> entry * entry).sum());
      double[] solved = factors.solve(a.apply(x));
      Arrays.setAll(x, i -> (x[i] - solved[i]) / length);
      largest = Math.max(largest, Math.sqrt(Arrays.stream(x).map(entry -> entry * entry).sum()));
    }
    return largest;
  }

  /** Both sides may factor coarsely. The storage is that of the factors. */
  private void iterate() {
    Peer first = peers.get(0);
    String factor =
        fastest(
                List.of("ldlt 1e-1", "ldlt 1e-2", "ldlt 1e-3"),
                command -> command,
                command -> first.ask(command, "iterate"),
                trial -> trial.error() <= 1e-8)
            .getKey();
    duel(
        "factoring (" + factor + ") and solving to 1e-8",
        peer -> peer.ask(factor, "iterate"),
        candidates(
            List.of(1e-1, 1e-2),
            (x, tolerance) ->
                Trial.of(
                    () -> {
                      Factorization factors = x.factor(tolerance);
                      return Map.entry(
                          factors.storageBytes(),
                          IterativeSolver.gmres(x, factors)
                              .solve(ComplexVector.of(probe))
                              .residual());
                    },
                    Map.Entry::getKey,
                    Map.Entry::getValue)),
        false);
  }

  /** With the product's settings, and the loosest tolerance at which the peer reaches 1e-3. */
  private void inverse(Chosen product) {
    double inner = eps;
    while (product.peer.ask("inverse " + inner).error() > 1e-3 && inner > 2e-8) {
      inner /= 10;
    }
    String command = "inverse " + inner;
    Trial.compare(
        String.format("inverse of %s, the peer's at %.0e", name, inner),
        Trial.ROUNDS,
        product.peer.name(),
        () -> product.peer.ask(command),
        "h2bem",
        () -> Trial.ofMatrix(() -> product.ours.operator.inverse(Tolerance.of(1e-3))));
  }
}
