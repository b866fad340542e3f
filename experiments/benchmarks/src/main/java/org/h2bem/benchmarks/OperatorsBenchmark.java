package org.h2bem.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Kernel;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;

/**
 * Every operator with every built-in kernel, on three kinds of space and four bodies. A line gives
 * the time for each unknown over that of Laplace's single layer on the body's constants, and the
 * measured error over ε. K′ is K's transpose.
 */
public final class OperatorsBenchmark {
  private static final double EPS = 1e-4;

  /** A line is stopped after so many seconds. */
  private static final int LIMIT = Integer.getInteger("h2bem.limit", 20);

  private static final List<String> SPACES = List.of("constant", "linear", "degree 3");

  private final ExecutorService worker = Executors.newSingleThreadExecutor();

  /** The degree 3 takes the coarse mesh. */
  private record Body(String name, Mesh fine, Mesh coarse) {}

  private record Line(String name, double cost, Trial trial) {
    void print() {
      System.out.printf(
          "%9.1f %7.2f s  error/ε %.3f  %s%n", cost, trial.seconds(), trial.error() / EPS, name);
    }
  }

  private OperatorsBenchmark() {}

  /** A folder to work in, and a regular expression for the lines that are wanted. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Locale.setDefault(Locale.ROOT);
    OperatorsBenchmark benchmark = new OperatorsBenchmark();
    String wanted = args.length > 1 ? args[1] : ".*";
    // For the compiler.
    benchmark.lines(
        new Body("", Meshes.sphere(128), Meshes.sphere(32)),
        ".*(laplace|acoustic|elasticity|matern).*",
        false);
    List<Line> lines = new ArrayList<>();
    for (Body body : bodies(Path.of(args[0]))) {
      lines.addAll(benchmark.lines(body, wanted, true));
    }
    benchmark.worker.shutdown();
    System.out.println("the ten worst:");
    lines.stream()
        .sorted(Comparator.comparingDouble(Line::cost).reversed())
        .limit(10)
        .forEach(Line::print);
  }

  private static List<Body> bodies(Path folder) throws IOException {
    Mesh[] bushes = new Mesh[2];
    for (int k = 0; k < 2; k++) {
      Path file = folder.resolve("bush.geo");
      Files.writeString(
          file,
          """
          SetFactory("OpenCASCADE");
          Cylinder(1) = {0, 0, 0, 0, 0, 1, 1}; Cylinder(2) = {0, 0, 0, 0, 0, 1, 0.5};
          BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}
          Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeMax = SIZE;
          """
              .replace("SIZE", k == 0 ? "0.27" : "1"));
      bushes[k] = Meshes.read(file);
    }
    return List.of(
        new Body("sphere", Meshes.sphere(512), Meshes.sphere(72)),
        new Body("CAD part", bushes[0], bushes[1]),
        new Body("thin plate", plate(432), plate(48)),
        new Body("slivers", prism(128), prism(16)));
  }

  /** 2 × 2 × 0.04. */
  private static Mesh plate(int triangles) {
    Mesh cube = Meshes.cube(triangles);
    return Mesh.of(
        IntStream.range(0, 3 * cube.vertexCount())
            .mapToDouble(k -> cube.vertex(k / 3).get(k % 3) * (k % 3 == 2 ? 0.02 : 1))
            .toArray(),
        IntStream.range(0, 3 * triangles).map(k -> cube.corner(k / 3, k % 3)).toArray());
  }

  /**
   * A rod of the length 2 and the radius 1/4 as an STL file has it: each side is two triangles, and
   * each end a fan.
   */
  private static Mesh prism(int sides) {
    double[] coordinates = new double[6 * sides + 6];
    List<int[]> triangles = new ArrayList<>();
    for (int k = 0; k < sides; k++) {
      for (int end = 0; end < 2; end++) {
        coordinates[6 * k + 3 * end] = Math.cos(2 * Math.PI * k / sides) / 4;
        coordinates[6 * k + 3 * end + 1] = Math.sin(2 * Math.PI * k / sides) / 4;
        coordinates[6 * k + 3 * end + 2] = 2 * end;
      }
      int here = 2 * k;
      int next = 2 * ((k + 1) % sides);
      triangles.add(
          new int[] {
            here,
            next,
            next + 1,
            here,
            next + 1,
            here + 1,
            2 * sides,
            next,
            here,
            2 * sides + 1,
            here + 1,
            next + 1
          });
    }
    coordinates[6 * sides + 5] = 2;
    return Mesh.of(coordinates, triangles.stream().flatMapToInt(IntStream::of).toArray());
  }

  private static Map<String, Kernel> kernels() {
    Map<String, Kernel> all = new LinkedHashMap<>();
    all.put("laplace", Kernels.laplace());
    all.put("yukawa", Kernels.yukawa(1));
    all.put("helmholtz", Kernels.helmholtz(1));
    all.put("acoustic", Kernels.acoustic(1));
    all.put("stokes", Kernels.stokes(1));
    all.put("elasticity", Kernels.elasticity(1, 0.3));
    all.put("gaussian", Kernels.gaussian(1));
    all.put("exponential", Kernels.exponential(1));
    all.put("matern", Kernels.matern(1, 1.5));
    return all;
  }

  private List<Line> lines(Body body, String wanted, boolean printed) throws InterruptedException {
    Galerkin plain = Galerkin.on(body.fine);
    double unit =
        Trial.median(
                    Stream.generate(
                            () ->
                                Trial.ofMatrix(
                                    () -> plain.singleLayer(Kernels.laplace(), Tolerance.of(EPS))))
                        .limit(5)
                        .toList())
                .seconds()
            / body.fine.triangleCount();
    List<Line> lines = new ArrayList<>();
    for (Map.Entry<String, Kernel> kernel : kernels().entrySet()) {
      for (Operator operator : Operator.values()) {
        for (String kind : SPACES) {
          String name = operator + " " + kernel.getKey() + ", " + kind + ", " + body.name;
          if (!exists(operator, kernel.getKey(), kind) || !name.matches(wanted)) {
            continue;
          }
          Space space = space(body, operator, kind);
          Trial trial =
              timed(
                  () ->
                      operator.assemble(
                          Galerkin.on(space, space), kernel.getValue(), Tolerance.of(EPS)));
          lines.add(
              new Line(
                  name,
                  trial.seconds() / space.size() / kernel.getValue().dimension() / unit,
                  trial));
          if (printed) {
            lines.get(lines.size() - 1).print();
          }
        }
      }
    }
    return lines;
  }

  private static boolean exists(Operator operator, String kernel, String space) {
    return switch (operator.name()) {
      case "SINGLE", "DOUBLE" -> true;
      case "HYPERSINGULAR" ->
          !space.equals("constant") && kernel.matches("laplace|yukawa|acoustic|stokes|elasticity");
      case "ELECTRIC", "MAGNETIC" -> !space.equals("constant") && kernel.equals("acoustic");
      default -> false;
    };
  }

  private static Space space(Body body, Operator operator, String kind) {
    if (operator.name().matches("ELECTRIC|MAGNETIC")) {
      return kind.equals("linear") ? Space.edges(body.fine) : Space.raviartThomas(body.coarse, 3);
    }
    return switch (kind) {
      case "constant" -> Space.constant(body.fine);
      case "linear" -> Space.linear(body.fine);
      default ->
          operator == Operator.HYPERSINGULAR
              ? Space.continuous(body.coarse, 3)
              : Space.discontinuous(body.coarse, 3);
    };
  }

  /** Work that is stopped or fails has the limit as its time, and no error. */
  private Trial timed(Supplier<H2Matrix> work) throws InterruptedException {
    Future<Trial> trial = worker.submit(() -> Trial.ofMatrix(work));
    try {
      return trial.get(LIMIT, TimeUnit.SECONDS);
    } catch (TimeoutException | ExecutionException stopped) {
      System.out.println(
          "  " + (stopped.getCause() == null ? "stopped" : stopped.getCause().getMessage()));
      trial.cancel(true);
      return new Trial(LIMIT, 0, Double.NaN);
    }
  }
}
