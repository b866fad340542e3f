package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.h2bem.mesh.internal.NodalMesh;
import org.joml.Vector2d;
import org.jspecify.annotations.Nullable;

/** Writes a mesh with values on its triangles and at their nodes, as legacy VTK. */
public final class VtkFunction {
  /** A viewer needs no higher order of the surface. */
  private static final int DRAWN_ORDER = 6;

  private final Mesh mesh;
  private final NodalMesh nodal;

  /**
   * @param degree of the polynomials, for which each triangle gets nodes of its own; negative for
   *     none
   */
  public VtkFunction(Mesh mesh, boolean curved, int degree) {
    this.mesh = mesh;
    Mesh surface = curved ? mesh : Surfaces.flattened(mesh);
    nodal =
        degree < 0
            ? NodalMesh.of(surface, 1)
            : NodalMesh.of(
                    surface, Math.max(degree, Math.min(DRAWN_ORDER, NodalMesh.orderOf(surface))))
                .apart();
  }

  /** The nodes on the reference triangle. */
  public List<Vector2d> places() {
    return NodalMesh.places(nodal.order());
  }

  public void writeMesh(Writer out) throws IOException {
    NodalWriter.vtk(mesh, nodal, out);
  }

  /** By default, VTK reads one array of scalars, one of vectors, and all arrays of one field. */
  public void writeData(
      Writer out,
      String section,
      String title,
      int dimension,
      double[] real,
      double @Nullable [] imag)
      throws IOException {
    out.write(section + " " + real.length / dimension + "\n");
    List<double[]> arrays = imag == null ? List.of(real) : List.of(real, imag);
    int attributes = dimension == 1 || dimension == 3 ? 1 : 0;
    for (int k = 0; k < arrays.size(); k++) {
      String name = title.replaceAll("\\W", "_") + (imag == null ? "" : k == 0 ? "_real" : "_imag");
      out.write(k == attributes ? "FIELD data " + (arrays.size() - attributes) + "\n" : "");
      out.write(
          k >= attributes
              ? name + " " + dimension + " " + real.length / dimension + " double\n"
              : dimension == 1
                  ? "SCALARS " + name + " double 1\nLOOKUP_TABLE default\n"
                  : "VECTORS " + name + " double\n");
      for (int i = 0; i < real.length; i++) {
        out.write(arrays.get(k)[i] + (i % dimension == dimension - 1 ? "\n" : " "));
      }
    }
  }
}
