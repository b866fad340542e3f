package org.h2bem.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The time to a known answer, in yardsticks: Y is the wall time of df32e43's solve capacitance
 * --mesh cube:12288 on two threads, which takes its turn in every round.
 */
public final class AnswersBenchmark {
  private static final String SPHEROID = " --map [2*x1,x2,x3] --mesh sphere:";
  private static final String DRAG =
      "dirichlet --exterior --kernel stokes --data [1,0,0]" + SPHEROID;
  private static final String SOFT = "scattering --param k=5 --at points.csv --mesh sphere:";
  private static final double ARTANH = Math.log(2 + Math.sqrt(3));
  private static final double CAPACITANCE = 4 * Math.PI * Math.sqrt(3) / ARTANH;
  private static final double FORCE =
      16 * Math.PI * Math.pow(0.75, 1.5) / (1.75 * ARTANH - Math.sqrt(0.75));
  private static final double CUBE = 8 * Math.PI * 0.66067815;

  /** Of the conducting unit sphere at k = 2, by Mie's series. */
  private static final double RADAR = 3.167175;

  private static final double[][] POINTS = {{0, 0, 3}, {0, 0, -1.5}, {2, 0, 1}};

  /** A study keeps the median of its rounds, which of so many is a warm one. */
  private static final int WARM_ROUNDS = 9;

  private final String yardstick;
  private final String current;
  private final Path folder;

  /** With the first numbers of one figure, or none if they are not known. */
  private record Problem(String command, String key, double... exact) {
    double error(String json) {
      double[] found = numbers(json, key, exact.length);
      return IntStream.range(0, exact.length)
          .mapToDouble(
              k ->
                  Math.abs(found[k] - exact[k])
                      / Arrays.stream(exact).map(Math::abs).max().orElseThrow())
          .max()
          .orElse(Double.NaN);
    }
  }

  private AnswersBenchmark(String[] args) {
    yardstick = args[0];
    current = args[1];
    folder = Path.of(args[2]);
  }

  /** The launcher of df32e43, this one, a folder to work in, and the groups; none means all. */
  public static void main(String[] args) throws IOException {
    Locale.setDefault(Locale.ROOT);
    AnswersBenchmark benchmark = new AnswersBenchmark(args);
    Predicate<String> wanted = group -> args.length == 3 || List.of(args).contains(group);
    Files.writeString(benchmark.folder.resolve("points.csv"), "0,0,3\n0,0,-1.5\n2,0,1\n");
    if (wanted.test("degrees")) {
      benchmark.degrees();
    }
    if (wanted.test("smooth")) {
      benchmark.commands(benchmark.smooth());
    }
    if (wanted.test("edges")) {
      benchmark.commands(benchmark.edges());
    }
    if (wanted.test("media")) {
      benchmark.commands(benchmark.media());
    }
    if (wanted.test("awkward")) {
      benchmark.commands(benchmark.awkward());
    }
  }

  private List<Problem> smooth() throws IOException {
    Files.writeString(
        folder.resolve("torus.geo"), "SetFactory(\"OpenCASCADE\"); Torus(1) = {0, 0, 0, 2, 1};\n");
    run("gmsh", "-0 torus.geo -o torus.step");
    return List.of(
        new Problem("capacitance" + SPHEROID + "8 --accuracy 1e-6", "total", CAPACITANCE),
        new Problem("capacitance" + SPHEROID + "8 --accuracy 1e-9", "total", CAPACITANCE),
        new Problem(DRAG + "8 --accuracy 1e-6", "total", FORCE),
        new Problem(SOFT + "8 --accuracy 1e-6", "values", SphereSeries.softField(5, POINTS)),
        new Problem(
            "scattering --hard --param k=2 --mesh sphere:8 --accuracy 1e-5",
            "cross_section",
            SphereSeries.hardCrossSection(2)),
        new Problem(
            "capacitance --mesh torus.step --accuracy 1e-5", "total_over_4pi", 2.43167041245346));
  }

  private String shared(String name) {
    return Path.of(current).resolveSibling("../shared").resolve(name).normalize().toString();
  }

  private List<Problem> edges() throws IOException {
    Files.writeString(
        folder.resolve("fan.obj"),
        IntStream.range(0, 500)
                .mapToObj(
                    k ->
                        "v "
                            + Math.cos(k * Math.PI / 250)
                            + " "
                            + Math.sin(k * Math.PI / 250)
                            + " 0\n")
                .collect(Collectors.joining())
            + IntStream.range(2, 500)
                .mapToObj(k -> "f 1 " + k + " " + (k + 1) + "\n")
                .collect(Collectors.joining()));
    return List.of(
        new Problem("capacitance --mesh cube:12 --accuracy 1e-3", "total", CUBE),
        new Problem("capacitance --mesh cube:12 --accuracy 1e-6", "total", CUBE),
        new Problem(
            "capacitance --accuracy 1e-3 --mesh " + shared("meshes/bus_4x4.off"),
            "capacitance",
            46.165,
            -15.667,
            -1.375,
            -0.899),
        new Problem(
            "capacitance --accuracy 1e-3 --mesh "
                + shared("meshes/plate_holes_solid_header_binary.stl"),
            "total"),
        new Problem(
            "mixed --dirichlet a=1 --dirichlet b=0 --neumann sides=0 --accuracy 1e-2 --mesh "
                + shared("faults/solves/l-resistor.geo"),
            "largest_flux",
            1 / 2.558523),
        new Problem(
            "dirichlet --mesh cube:12 --exterior --kernel acoustic --param k=1 --exact exp(i*r)/r --accuracy 1e-3",
            "total"),
        new Problem(
            "scattering --param k=0.5 --hard --accuracy 1e-2 --mesh "
                + shared("faults/curved/disc.msh"),
            "cross_section",
            0.01277),
        // The total is the integral of the source's field.
        new Problem(
            "neumann --exterior --exact 1/sqrt((x1+0.47)^2+(x2+0.14)^2+(x3+0.31)^2) --accuracy 3e-3 --mesh "
                + shared("faults/solves/hull.off"),
            "total",
            13.106721),
        new Problem(
            "neumann --mesh cube:432 --data n1 --gradient --accuracy 1e-3 --at "
                + shared("faults/solves/near-face.csv"),
            "gradients",
            1,
            0,
            0,
            1,
            0,
            0,
            1,
            0,
            0,
            1,
            0,
            0),
        new Problem(
            "capacitance --mesh cube:12 --gradient --accuracy 1e-3 --at "
                + shared("faults/solves/in.csv"),
            "total",
            CUBE),
        new Problem(
            "neumann --mesh fan.obj --exterior --data 1 --accuracy 1e-3", "total", -8.0 / 3));
  }

  private List<Problem> media() {
    String start = "capacitance --accuracy 1e-3 --mesh " + shared("faults/media") + "/";
    return List.of(
        new Problem(start + "coated-cube.msh --dielectric coat=1e4", "total"),
        new Problem(start + "stack.geo --dielectric lower=3000 --dielectric upper=1000", "total"),
        new Problem(
            start + "wedges.geo --dielectric a=2 --dielectric b=10 --dielectric c=80",
            "capacitance",
            2 * Math.PI * 93 + 8 * Math.PI),
        new Problem(start + "touch-matched.stl --dielectric film=100", "total"));
  }

  /** Waves on linear functions, films, wires, planes and Maxwell's operators. */
  private List<Problem> awkward() {
    String slow = shared("faults/slow") + "/";
    String wave = " --kernel acoustic --param k=";
    return List.of(
        new Problem("eval W --mesh cube:3468" + wave + "3", "norm"),
        new Problem("eval W --refine 1 --mesh " + slow + "slab.off" + wave + "1", "norm"),
        new Problem(
            "mixed --exterior --neumann cone=1 --neumann box=0 --plane x1=0:hard --at "
                + slow
                + "mics.csv --mesh "
                + slow
                + "half-box.geo"
                + wave
                + "3",
            "values",
            0.2008,
            -0.0356),
        new Problem(
            "capacitance --dielectric nitride=7 --accuracy 1e-2 --mesh " + slow + "mim.geo",
            "capacitance",
            17640),
        new Problem("capacitance --accuracy 1e-2 --mesh " + slow + "wire.geo", "total", 1.278),
        new Problem(
            "capacitance --accuracy 1e-3 --mesh sphere:32 --map [x1,x2,100*x3]",
            "total",
            4 * Math.PI * Math.sqrt(9999) / Math.log(100 + Math.sqrt(9999))),
        new Problem(
            "capacitance --plane x3=0 --applied -x3 --gradient --accuracy 1e-3 --at "
                + slow
                + "near-half-ball.csv --mesh "
                + slow
                + "half-ball.geo",
            "dipole",
            0,
            0,
            2 * Math.PI),
        new Problem(
            "maxwell --mesh sphere:32 --param k=2 --accuracy 1e-4", "radar_cross_section", RADAR),
        new Problem("eval E --mesh cube:3468" + wave + "3", "norm"));
  }

  private double yardstick() {
    return timed(yardstick, new Problem("capacitance --mesh cube:12288", "total")).seconds();
  }

  private Trial timed(String launcher, Problem problem) {
    long start = System.nanoTime();
    String json =
        run(
            launcher,
            (problem.command.startsWith("eval") ? "" : "solve ")
                + problem.command
                + " --threads 2 --json");
    return new Trial((System.nanoTime() - start) / 1e9, 0, problem.error(json));
  }

  /** In fresh processes. */
  private void commands(List<Problem> problems) {
    double[] ys = new double[Trial.ROUNDS];
    Map<String, List<Trial>> turns = new LinkedHashMap<>();
    for (int round = 0; round < ys.length; round++) {
      ys[round] = yardstick();
      problems.forEach(
          problem ->
              turns
                  .computeIfAbsent(problem.command, key -> new ArrayList<>())
                  .add(timed(current, problem)));
    }
    print(turns, ys);
  }

  /** Warm, on one thread, with a mesh and a degree that were picked against the answer. */
  private void degrees() throws IOException {
    String spheroid = "map = '[2*x1,x2,x3]'\n";
    Map<String, List<Trial>> turns = new LinkedHashMap<>();
    double[] ys = new double[Trial.ROUNDS];
    List<Problem> problems =
        List.of(
            new Problem(
                "task = 'scattering'\nmesh = 'sphere:72'\ndegree = 5\neps = 1e-4\nresidual = 1e-7\nat = 'points.csv'\nparams = { k = 5 }\n",
                "values",
                SphereSeries.softField(5, POINTS)),
            new Problem(
                "task = 'dirichlet'\nmesh = 'sphere:32'\ndegree = 3\nkernel = 'stokes'\ndata = '[1,0,0]'\nexterior = true\n"
                    + spheroid,
                "total",
                FORCE),
            new Problem(
                "task = 'capacitance'\nmesh = 'sphere:72'\ndegree = 4\neps = 1e-7\nresidual = 1e-10\n"
                    + spheroid,
                "total",
                CAPACITANCE),
            new Problem(
                "task = 'maxwell'\nmesh = 'sphere:32'\ndegree = 3\neps = 1e-2\nparams = { k = 2 }\n",
                "radar_cross_section",
                RADAR));
    for (int k = 0; k < problems.size(); k++) {
      ys[k % ys.length] = yardstick();
      Files.writeString(
          folder.resolve("warm.toml"),
          problems.get(k).command + "threads = 1\nrepeats = " + WARM_ROUNDS + "\n");
      Path out = Files.createTempDirectory(folder, "warm");
      run(current, "run warm.toml --out " + out.getFileName());
      try (DirectoryStream<Path> files = Files.newDirectoryStream(out.resolve("cases"), "*.json")) {
        for (Path file : files) {
          String json = Files.readString(file);
          turns.put(
              problems.get(k).command.replace('\n', ' '),
              List.of(
                  new Trial(
                      Stream.of("assembly_seconds", "factor_seconds", "solve_seconds")
                          .mapToDouble(key -> numbers(json, key, 1)[0])
                          .sum(),
                      0,
                      problems.get(k).error(json))));
        }
      }
    }
    print(turns, ys);
  }

  private static void print(Map<String, List<Trial>> turns, double[] ys) {
    double y = Arrays.stream(ys).sorted().toArray()[ys.length / 2];
    System.out.printf("Y = %.2f s%n", y);
    turns.forEach(
        (name, all) ->
            System.out.printf(
                "%6.2f s %5.2f Y  error %.1e  %s%n",
                Trial.median(all).seconds(),
                Trial.median(all).seconds() / y,
                Trial.median(all).error(),
                name));
  }

  /** The first numbers after a key of a JSON text. */
  private static double[] numbers(String json, String key, int count) {
    return Pattern.compile("-?\\d[\\d.eE+-]*")
        .matcher(json.substring(json.indexOf('"' + key + "\":") + key.length() + 3))
        .results()
        .limit(count)
        .mapToDouble(found -> Double.parseDouble(found.group()))
        .toArray();
  }

  private String run(String program, String command) {
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(program), Arrays.stream(command.split(" ", -1))).toList())
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().keySet().removeIf(name -> name.startsWith("H2BEM_"));
    try {
      Process process = builder.start();
      String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(program + " " + command + " failed");
      }
      return out;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
