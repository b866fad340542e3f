package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2bem.bem.Field;
import org.h2bem.core.ComplexVector;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Jvm;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshReader;
import org.h2bem.mesh.Meshes;
import org.h2bem.mesh.Shape;
import org.jspecify.annotations.Nullable;

/**
 * A checked mesh name: sphere:N, cube:N or a file. A file is read at once; the others when needed.
 */
public final class MeshSource {
  private static final Pattern GENERATED =
      Pattern.compile("(?i)\\s*(sphere|cube)\\s*(?::\\s*(.*?))?\\s*");

  private static final long LARGE_FILE = 20 << 20;

  /** For work on saved matrices alone. */
  public static final MeshSource NONE =
      new MeshSource(
          0,
          Hashes.of(""),
          () -> Meshes.cube(12),
          Map.of(),
          () -> {
            throw new IllegalArgumentException("there is no mesh; give --mesh");
          });

  /** The fewest triangles for the same surface; null for a file. */
  private final @Nullable Supplier<Mesh> coarsest;

  private final Map<String, Double> parameters;

  private final int triangles;
  private final String hash;
  private final Supplier<Mesh> mesh;

  private MeshSource(
      int triangles,
      String hash,
      @Nullable Supplier<Mesh> coarsest,
      Map<String, Double> parameters,
      Supplier<Mesh> mesh) {
    this.coarsest = coarsest;
    this.parameters = parameters;
    this.triangles = triangles;
    this.hash = hash;
    this.mesh = mesh;
  }

  /** A relative file name starts from {@code folder}. Repairs are told to the console. */
  public static MeshSource of(
      String name,
      Path folder,
      boolean repair,
      Set<String> regions,
      Optional<LengthUnit> unit,
      Console console)
      throws IOException {
    Matcher named = GENERATED.matcher(name);
    if (named.matches() && !Files.isRegularFile(folder.resolve(name))) {
      Shape shape = Choices.parse(Shape.class, named.group(1));
      String size = Objects.requireNonNullElse(named.group(2), "");
      if (!size.matches("-?\\d{1,18}")) {
        throw new IllegalArgumentException(
            "'" + name + "' needs a number of triangles, as in sphere:2048 or cube:3072");
      }
      shape.subdivisions(Long.parseLong(size));
      int n = Integer.parseInt(size);
      return new MeshSource(
          n,
          Hashes.of(Choices.name(shape) + ":" + n),
          () -> shape.mesh(shape == Shape.SPHERE ? 8 : 12),
          Map.of(),
          () -> shape.mesh(n));
    }
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(
          file + ": no such file; a mesh is sphere:N, cube:N or a mesh file");
    }
    if (Files.size(file) > LARGE_FILE) {
      Jvm.expectLongJob();
    }
    MeshReader reader = repair ? MeshReader.standard() : MeshReader.standard().withoutRepair();
    Mesh read =
        unit.map(reader::withUnit)
            .orElse(reader)
            .withRegions(regions)
            .withNotices(notice -> console.tell(name + ": " + notice))
            .withProgress(share -> console.update("reading " + name, share))
            .read(file);
    return new MeshSource(read.triangleCount(), Hashes.of(read), null, Map.of(), () -> read);
  }

  /** None for an empty text. */
  public static Optional<LengthUnit> unit(String symbol) {
    return symbol.isBlank() ? Optional.empty() : Optional.of(LengthUnit.parse(symbol));
  }

  /** That of a file. */
  public Optional<LengthUnit> unit() {
    return coarsest != null ? Optional.empty() : mesh().unit();
  }

  /** With the parts of each line NAME=A,B as one. */
  public MeshSource joined(String lines) {
    if (lines.isBlank()) {
      return this;
    }
    Mesh all = mesh();
    for (Map.Entry<String, String> line : Assignments.parse(lines, "lid=top,rim").entrySet()) {
      all =
          Meshes.join(
              all,
              line.getKey(),
              Arrays.stream(line.getValue().split(",", -1)).map(String::strip).toList());
    }
    Mesh joined = all;
    return new MeshSource(triangles, hash, null, parameters, () -> joined);
  }

  /** The name in its usual spelling. */
  public static String canonical(String name) {
    Matcher named = GENERATED.matcher(name);
    return named.matches() && named.group(2) != null
        ? named.group(1).toLowerCase(Locale.ROOT) + ":" + named.group(2)
        : name;
  }

  public MeshSource refined(int times) {
    return times == 0
        ? this
        : new MeshSource(
            Meshes.refinedSize(triangles, times),
            Hashes.of(hash + " refined " + times),
            coarsest,
            parameters,
            () -> Meshes.refine(mesh(), times));
  }

  /**
   * The image under three formulas, which is made at once, so that a fold is refused before any
   * work.
   */
  public MeshSource mapped(String formula, Map<String, Double> given) {
    if (formula.isEmpty()) {
      return this;
    }
    Field field = Field.of(formula, given);
    Map<String, Double> used = new TreeMap<>(given);
    used.keySet().retainAll(field.parameters());
    Mesh image = image(mesh(), field);
    Supplier<Mesh> source = coarsest;
    return new MeshSource(
        triangles,
        Hashes.of(hash + " mapped " + formula + used),
        source == null ? null : () -> imageOr(source.get(), field, image),
        used,
        () -> image);
  }

  /** A mesh under a map that is given as a field. */
  public static Mesh image(Mesh mesh, Field map) {
    if (map.dimension() != 3) {
      throw new IllegalArgumentException(
          "a map needs three formulas in x1, x2, x3, as in '[2*x1, x2, x3]'");
    }
    return Meshes.map(
        mesh,
        points -> {
          ComplexVector images = map.at(points);
          if (Arrays.stream(images.imag()).anyMatch(part -> part != 0)) {
            throw new IllegalArgumentException("a map must be real");
          }
          double[][] rows = new double[points.length][];
          Arrays.setAll(rows, p -> Arrays.copyOfRange(images.real(), 3 * p, 3 * p + 3));
          return rows;
        });
  }

  /** The image of a coarse mesh, or a finer one if the map folds the coarse triangles. */
  public static Mesh imageOr(Mesh coarse, Field map, Mesh finer) {
    try {
      return image(coarse, map);
    } catch (IllegalArgumentException folded) {
      return finer;
    }
  }

  /** Those that its map uses. */
  public Map<String, Double> parameters() {
    return parameters;
  }

  public int triangles() {
    return triangles;
  }

  public String hash() {
    return hash;
  }

  /** What tells meshes with the same triangles and other parts apart. */
  public String partsHash() {
    return coarsest != null ? "" : Hashes.ofParts(mesh());
  }

  /**
   * What a refinement sees of a file beyond its triangles: its parts, its regions and its curved
   * surface.
   */
  public String surfaceHash() {
    return coarsest != null ? "" : partsHash() + Hashes.ofSurface(mesh());
  }

  /** The fewest triangles for the same surface. */
  public Mesh coarsest() {
    return coarsest == null ? mesh() : coarsest.get();
  }

  public Mesh mesh() {
    return mesh.get();
  }
}
