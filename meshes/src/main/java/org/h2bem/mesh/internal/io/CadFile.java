package org.h2bem.mesh.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.CadModel;
import org.h2bem.mesh.internal.Soup;
import org.h2bem.mesh.internal.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;

/**
 * A STEP, IGES, BREP or .geo file, which Gmsh meshes.
 *
 * @param finish makes a mesh of the triangles as they are written
 */
public record CadFile(Path file, Set<String> regions, Function<Soup, Optional<Mesh>> finish)
    implements CadModel {
  /** Without an accuracy: enough for the degrees up to about 3. */
  private static final int PLAIN_ORDER = 6;

  /** The edges to a full turn, in the order in which they are tried. */
  private static final int[] PER_TURN = {7, 10, 14, 20, 28};

  public static boolean isNamed(Path file) {
    return file.toString().matches("(?is).*\\.(ste?p|ige?s|brep|geo)") && Files.isRegularFile(file);
  }

  /** With the file's own sizes, or Gmsh's. */
  public Mesh plain() throws IOException {
    Mesh mesh;
    try {
      mesh = mesh(PLAIN_ORDER, 0);
    } catch (Folded coarse) {
      mesh = within(1e-4).mesh();
    }
    return mesh.with(mesh.provenance().from(this));
  }

  /** Gmsh's curved elements may fold where they are large. */
  private static final class Folded extends IOException {
    private static final long serialVersionUID = 1;

    Folded(String message) {
      super(message);
    }
  }

  private Mesh mesh(int order, int perTurn) throws IOException {
    byte[] bytes = GmshProgram.mesh(file, order, perTurn);
    try {
      Soup soup =
          GmshReader.read(
              new Source(file.toString(), bytes, share -> {}), regions, true, notice -> {});
      soup.setRegions(regions);
      Mesh mesh =
          finish
              .apply(soup)
              .orElseThrow(() -> new MeshFormatException(file + ": it holds no surface"));
      return Surfaces.isPolyhedron(mesh) ? Surfaces.flattened(mesh) : mesh;
    } catch (MeshFormatException | IllegalArgumentException fault) {
      if (String.valueOf(fault.getMessage()).contains(" fold")) {
        throw new Folded(file + ": in Gmsh's mesh, " + fault.getMessage());
      }
      throw fault;
    }
  }

  /**
   * The error is the distance from the mesh of two orders less on the same triangles, and so errs
   * on the safe side.
   */
  @Override
  public Meshed within(double error) {
    int order = error > 1e-3 ? 6 : error > 3e-5 ? 8 : 10;
    Meshed best = null;
    IOException fault = null;
    for (int k = 0; k < PER_TURN.length && (best == null || best.error() > error); k++) {
      try {
        Mesh mesh = mesh(order, PER_TURN[k]);
        double distance =
            Surfaces.isCurved(mesh) ? distance(mesh, mesh(order - 2, PER_TURN[k])) : 0;
        best =
            best == null || distance < best.error()
                ? new Meshed(mesh.with(mesh.provenance().from(this)), distance)
                : best;
      } catch (Folded folded) {
        fault = folded;
      } catch (IOException failed) {
        throw new UncheckedIOException(failed.getMessage(), failed);
      }
    }
    if (best == null) {
      throw new UncheckedIOException(requireNonNull(fault).getMessage(), fault);
    }
    return best;
  }

  /** The mean distance along the normals over the radius of a ball of the same area. */
  private static double distance(Mesh fine, Mesh coarse) {
    if (fine.triangleCount() != coarse.triangleCount()) {
      return Double.POSITIVE_INFINITY;
    }
    int m = 7;
    List<Vector2d> places = Surfaces.lattice(m);
    double area = 0;
    double volume = 0;
    for (int t = 0; t < fine.triangleCount(); t++) {
      List<Vector3d> p = Surfaces.points(fine, t, places);
      List<Vector3d> q = Surfaces.points(coarse, t, places);
      for (int[] cell : Surfaces.cells(m)) {
        Vector3d normal =
            new Vector3d(p.get(cell[1]))
                .sub(p.get(cell[0]))
                .cross(new Vector3d(p.get(cell[2])).sub(p.get(cell[0])))
                .mul(0.5);
        area += normal.length();
        for (int k : cell) {
          volume += Math.abs(q.get(k).sub(p.get(k), new Vector3d()).dot(normal)) / 3;
        }
      }
    }
    return volume / area / Math.sqrt(area / (4 * Math.PI));
  }
}
