package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.PointCloud;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Jvm;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * A checked name of points: a seeded shape, a table, a NumPy array, or a mesh file for its
 * vertices.
 */
public record PointSource(int size, int dimension, String hash, Supplier<double[][]> points) {
  public static final PointSource NONE = new PointSource(0, 0, "", () -> new double[0][]);

  private static final Pattern GENERATED =
      Pattern.compile(
          "(?i)\\s*(circle|square|sphere|box)\\s*(?::\\s*(.*?)\\s*(?::\\s*(.*?))?)?\\s*");
  private static final Pattern TABLE =
      Pattern.compile("(?i).*\\.(csv|tsv|txt|dat|xyz|pts|npy)|[^.]*");
  private static final int MAX_POINTS = 50_000_000;
  private static final int MAX_DIMENSION = 999;

  /** A relative file name starts from {@code folder}. */
  public static PointSource of(String name, Path folder, Console console) throws IOException {
    Matcher named = GENERATED.matcher(name);
    Path file = folder.resolve(name);
    if (named.matches() && !Files.isRegularFile(file)) {
      return generated(
          name,
          named.group(1).toLowerCase(Locale.ROOT),
          Objects.requireNonNullElse(named.group(2), ""),
          named.group(3));
    }
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(
          file
              + ": no such file; points are circle:N, square:N, sphere:N, box:N, box:N:D, a table, a .npy file or a mesh file");
    }
    double[][] points =
        TABLE.matcher(String.valueOf(file.getFileName())).matches()
            ? NumberTable.cloud(file)
            : vertices(
                MeshSource.of(name, folder, true, Set.of(), Optional.empty(), console).mesh());
    return new PointSource(
        points.length, points[0].length, Hashes.of(Arrays.deepToString(points)), () -> points);
  }

  /** The name in its usual spelling. */
  public static String canonical(String name) {
    Matcher named = GENERATED.matcher(name);
    return named.matches() && named.group(2) != null
        ? name.replaceAll("\\s", "").toLowerCase(Locale.ROOT)
        : name;
  }

  private static double[][] vertices(Mesh mesh) {
    return IntStream.range(0, mesh.vertexCount())
        .mapToObj(mesh::vertex)
        .map(v -> new double[] {v.x(), v.y(), v.z()})
        .toArray(double[][]::new);
  }

  /** Uniform at random: on the unit circle or sphere, or in the unit square or box. */
  private static PointSource generated(
      String name, String shape, String count, @Nullable String axes) {
    int size = count.matches("\\d{1,8}") ? Integer.parseInt(count) : 0;
    if (size < 1 || size > MAX_POINTS) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' needs a number of points from 1 to "
              + MAX_POINTS
              + ", as in "
              + shape
              + ":20000");
    }
    int dimension =
        axes == null
            ? (shape.equals("circle") || shape.equals("square") ? 2 : 3)
            : shape.equals("box") && axes.matches("\\d{1,3}") ? Integer.parseInt(axes) : 0;
    if (dimension < 1) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "': only a box takes a dimension, from 1 to "
              + MAX_DIMENSION
              + ", as in box:5000:4");
    }
    boolean round = shape.equals("circle") || shape.equals("sphere");
    return new PointSource(
        size,
        dimension,
        Hashes.of(shape + ":" + size + ":" + dimension),
        () -> {
          Random random = new Random(1);
          return Stream.generate(
                  () -> round ? direction(random, dimension) : random.doubles(dimension).toArray())
              .limit(size)
              .toArray(double[][]::new);
        });
  }

  private static double[] direction(Random random, int dimension) {
    double angle = 2 * Math.PI * random.nextDouble();
    double height = dimension == 2 ? 0 : 2 * random.nextDouble() - 1;
    double ring = Math.sqrt(1 - height * height);
    return Arrays.copyOf(
        new double[] {ring * Math.cos(angle), ring * Math.sin(angle), height}, dimension);
  }

  /**
   * The points with their diagonal.
   *
   * @param diagonal the entry where x = y, as it is typed; empty for the kernel's own
   */
  public PointCloud cloud(String diagonal) {
    Jvm.expectLongJob(); // the skeletons' loops need the optimising compiler
    PointCloud cloud = PointCloud.of(points.get());
    if (diagonal.isEmpty()) {
      return cloud;
    }
    Map<String, Double> parts = new HashMap<>();
    ParameterValues.put(parts, "diagonal", diagonal);
    return cloud.withDiagonal(
        parts.getOrDefault("diagonal", 0.0), parts.getOrDefault("diagonal.imag", 0.0));
  }

  /** Points on which to warm up. */
  public static PointCloud sample() {
    return generated("", "sphere", "12000", null).cloud("0");
  }
}
