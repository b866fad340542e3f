package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.h2bem.mesh.internal.Refinement;
import org.h2bem.mesh.internal.Shape;

/**
 * A checked mesh name: sphere:N, cube:N or a file. A file is read at once; the others when needed.
 */
public final class MeshSource {
  private static final Pattern GENERATED =
      Pattern.compile("(?i)\\s*(sphere|cube)\\s*(?::\\s*(.*?))?\\s*");

  private final int triangles;
  private final String hash;
  private final Supplier<Mesh> mesh;

  private MeshSource(int triangles, String hash, Supplier<Mesh> mesh) {
    this.triangles = triangles;
    this.hash = hash;
    this.mesh = mesh;
  }

  /** A relative file name starts from {@code folder}. Repairs are told to {@code notices}. */
  public static MeshSource of(String name, Path folder, Consumer<String> notices)
      throws IOException {
    Matcher generated = GENERATED.matcher(name);
    if (generated.matches() && !Files.isRegularFile(folder.resolve(name))) {
      Shape shape = Choices.parse(Shape.class, generated.group(1));
      String size = Objects.requireNonNullElse(generated.group(2), "");
      if (!size.matches("-?\\d{1,18}")) {
        throw new IllegalArgumentException(
            "'" + name + "' needs a number of triangles, as in sphere:2048 or cube:3072");
      }
      shape.subdivisions(Long.parseLong(size));
      int n = Integer.parseInt(size);
      return new MeshSource(n, Hashes.of(Choices.name(shape) + ":" + n), () -> shape.mesh(n));
    }
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(
          file + ": no such file; a mesh is sphere:N, cube:N or a mesh file");
    }
    Mesh read = Meshes.read(file, notice -> notices.accept(name + ": " + notice));
    return new MeshSource(read.triangleCount(), Hashes.of(read), () -> read);
  }

  /** The name in its usual spelling. */
  public static String canonical(String name) {
    Matcher generated = GENERATED.matcher(name);
    return generated.matches() && generated.group(2) != null
        ? generated.group(1).toLowerCase(Locale.ROOT) + ":" + generated.group(2)
        : name;
  }

  public MeshSource refined(int times) {
    return times == 0
        ? this
        : new MeshSource(
            Refinement.triangles(triangles, times),
            Hashes.of(hash + " refined " + times),
            () -> Meshes.refine(mesh(), times));
  }

  public int triangles() {
    return triangles;
  }

  public String hash() {
    return hash;
  }

  public Mesh mesh() {
    return mesh.get();
  }
}
