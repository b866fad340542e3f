package org.h2bem.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.mesh.internal.CadModel;
import org.h2bem.mesh.internal.Mapping;
import org.h2bem.mesh.internal.Refinement;
import org.h2bem.mesh.internal.Repair;
import org.h2bem.mesh.internal.Soup;

/** Makes, reads and refines meshes. */
public final class Meshes {
  private Meshes() {}

  /**
   * The paper's unit sphere, a refined octahedron with outward normals.
   *
   * @throws IllegalArgumentException unless the number of triangles is 8m²
   */
  public static Mesh sphere(int triangles) {
    return Shape.SPHERE.mesh(triangles);
  }

  /**
   * The paper's cube [−1, 1]³, with outward normals.
   *
   * @throws IllegalArgumentException unless the number of triangles is 12m²
   */
  public static Mesh cube(int triangles) {
    return Shape.CUBE.mesh(triangles);
  }

  /**
   * As {@link #read(Path, Consumer)}, with the notices going to the {@link System.Logger}
   * "org.h2bem".
   */
  public static Mesh read(Path file) throws IOException {
    return MeshReader.standard().read(file);
  }

  /**
   * Reads a file in a format that {@link MeshReader} knows, and repairs it: polygons are split,
   * repeated vertices welded, triangles without area dropped, and closed surfaces oriented outward.
   *
   * @param notices is told, one line each, what was changed
   * @throws MeshFormatException if the file is missing, damaged or no mesh
   */
  public static Mesh read(Path file, Consumer<String> notices) throws IOException {
    return MeshReader.standard().withNotices(notices).read(file);
  }

  /**
   * Splits each triangle into four, some number of times. The new vertices stay on the old
   * triangles.
   */
  public static Mesh refine(Mesh mesh, int times) {
    int triangles = Refinement.triangles(mesh.triangleCount(), times);
    Mesh refined = mesh;
    while (refined.triangleCount() < triangles) {
      refined = Refinement.once(refined);
    }
    return refined;
  }

  /**
   * The number of triangles that {@link #refine} makes of so many.
   *
   * @throws IllegalArgumentException if that is more than a mesh can hold
   */
  public static int refinedSize(int triangles, int times) {
    return Refinement.triangles(triangles, times);
  }

  /**
   * The image of a mesh under a smooth map of space. Its vertices move, and its curved surface is
   * the exact image of the given one's. Normals that pointed out of a body still do.
   *
   * @param map takes points as rows of three numbers, and returns their images; it is kept, and may
   *     be called by any thread
   * @throws IllegalArgumentException with the place, if the map folds the surface
   */
  public static Mesh map(Mesh mesh, UnaryOperator<double[][]> map) {
    return Mapping.of(mesh, map);
  }

  /**
   * A mesh of flat triangles after the repair that files get; the mesh itself if it needs none.
   *
   * @param keepParts whether its parts stay; otherwise they are the components after the repair
   */
  public static Mesh repair(Mesh mesh, boolean keepParts, Consumer<String> notices) {
    Soup soup = new Soup();
    IntStream.range(0, mesh.vertexCount())
        .mapToObj(mesh::vertex)
        .forEach(p -> soup.addVertex(p.x, p.y, p.z));
    for (int t = 0; t < mesh.triangleCount(); t++) {
      soup.startPart(keepParts ? mesh.partNames().get(mesh.part(t)) : "");
      soup.addFace(mesh.corner(t, 0), mesh.corner(t, 1), mesh.corner(t, 2));
    }
    List<String> changes = new ArrayList<>();
    Mesh repaired =
        Repair.of(soup, changes::add)
            .orElseThrow(
                () -> new IllegalArgumentException("the mesh has no triangle with an area"));
    changes.forEach(notices);
    return changes.isEmpty() ? mesh : repaired;
  }

  /**
   * The same mesh with some of its parts as one, which takes the place of the first of them.
   *
   * @throws IllegalArgumentException if one of them is no part, or the name is that of another
   */
  public static Mesh join(Mesh mesh, String name, List<String> parts) {
    for (String part : parts) {
      if (!mesh.partNames().contains(part)) {
        throw new IllegalArgumentException(
            "'"
                + part
                + "' is no part, so it cannot be joined; the parts are "
                + String.join(", ", mesh.partNames()));
      }
    }
    if (mesh.partNames().contains(name) && !parts.contains(name)) {
      throw new IllegalArgumentException("'" + name + "' is the name of another part already");
    }
    List<String> renamed =
        mesh.partNames().stream().map(part -> parts.contains(part) ? name : part).toList();
    List<String> names = renamed.stream().distinct().toList();
    int[] numbers = renamed.stream().mapToInt(names::indexOf).toArray();
    Mesh joined =
        mesh.withParts(
            names,
            IntStream.range(0, mesh.triangleCount()).map(t -> numbers[mesh.part(t)]).toArray());
    return CadModel.following(mesh, joined, anew -> join(anew, name, parts));
  }
}
