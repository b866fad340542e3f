package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Jvm;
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
          Shape.CUBE,
          () -> {
            throw new IllegalArgumentException("there is no mesh; give --mesh");
          });

  /** Null for a file. */
  private final @Nullable Shape shape;

  private final int triangles;
  private final String hash;
  private final Supplier<Mesh> mesh;

  private MeshSource(int triangles, String hash, @Nullable Shape shape, Supplier<Mesh> mesh) {
    this.shape = shape;
    this.triangles = triangles;
    this.hash = hash;
    this.mesh = mesh;
  }

  /** A relative file name starts from {@code folder}. Repairs are told to the console. */
  public static MeshSource of(
      String name, Path folder, boolean repair, Set<String> regions, Console console)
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
          n, Hashes.of(Choices.name(shape) + ":" + n), shape, () -> shape.mesh(n));
    }
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(
          file + ": no such file; a mesh is sphere:N, cube:N or a mesh file");
    }
    if (Files.size(file) > LARGE_FILE) {
      Jvm.expectLongJob();
    }
    Mesh read =
        (repair ? MeshReader.standard() : MeshReader.standard().withoutRepair())
            .withRegions(regions)
            .withNotices(notice -> console.tell(name + ": " + notice))
            .withProgress(share -> console.update("reading " + name, share))
            .read(file);
    return new MeshSource(read.triangleCount(), Hashes.of(read), null, () -> read);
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
            shape,
            () -> Meshes.refine(mesh(), times));
  }

  public int triangles() {
    return triangles;
  }

  public String hash() {
    return hash;
  }

  /** What tells meshes with the same triangles and other parts apart. */
  public String partsHash() {
    return shape != null ? "" : Hashes.ofParts(mesh());
  }

  /**
   * What a refinement sees of a file beyond its triangles: its parts, its regions and its curved
   * surface.
   */
  public String surfaceHash() {
    return shape != null ? "" : partsHash() + Hashes.ofSurface(mesh());
  }

  /** The fewest triangles for the same surface. */
  public Mesh coarsest() {
    return shape == null ? mesh() : shape.mesh(shape == Shape.SPHERE ? 8 : 12);
  }

  public Mesh mesh() {
    return mesh.get();
  }
}
