package org.h2bem.mesh;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.h2bem.mesh.internal.io.VtkParts;
import org.joml.Vector3d;

/** The text formats that h2bem writes. Coordinates keep all their digits. */
public enum MeshWriter {
  /** Gmsh's MSH 2.2, which most tools read, with the parts as physical groups. */
  MSH {
    @Override
    public void write(Mesh mesh, Writer out) throws IOException {
      List<String> names = mesh.partNames();
      out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" + names.size() + "\n");
      for (int part = 0; part < names.size(); part++) {
        out.write(
            "2 " + (part + 1) + " \"" + names.get(part).replaceAll("[\"\\p{Cntrl}]", "'") + "\"\n");
      }
      out.write("$EndPhysicalNames\n$Nodes\n" + mesh.vertexCount() + "\n");
      for (int v = 0; v < mesh.vertexCount(); v++) {
        out.write((v + 1) + " " + position(mesh, v));
      }
      out.write("$EndNodes\n$Elements\n" + mesh.triangleCount() + "\n");
      for (int t = 0; t < mesh.triangleCount(); t++) {
        out.write((t + 1) + " 2 2 " + ((mesh.part(t) + 1) + " ").repeat(2) + corners(mesh, t, 1));
      }
      out.write("$EndElements\n");
    }
  },

  /** VTK's legacy unstructured grid, with the parts as arrays of its field. */
  VTK {
    @Override
    public void write(Mesh mesh, Writer out) throws IOException {
      int n = mesh.triangleCount();
      out.write("# vtk DataFile Version 3.0\nh2bem mesh\nASCII\nDATASET UNSTRUCTURED_GRID\n");
      out.write("POINTS " + mesh.vertexCount() + " double\n");
      for (int v = 0; v < mesh.vertexCount(); v++) {
        out.write(position(mesh, v));
      }
      out.write("CELLS " + n + " " + 4L * n + "\n");
      for (int t = 0; t < n; t++) {
        out.write("3 " + corners(mesh, t, 0));
      }
      out.write("CELL_TYPES " + n + "\n" + "5\n".repeat(n));
      VtkParts.write(mesh, out);
    }
  };

  /** Writes the triangles in the mesh's order. */
  public abstract void write(Mesh mesh, Writer out) throws IOException;

  private static String position(Mesh mesh, int vertex) {
    Vector3d p = mesh.vertex(vertex);
    return p.x + " " + p.y + " " + p.z + "\n";
  }

  private static String corners(Mesh mesh, int t, int base) {
    return (mesh.corner(t, 0) + base)
        + " "
        + (mesh.corner(t, 1) + base)
        + " "
        + (mesh.corner(t, 2) + base)
        + "\n";
  }
}
