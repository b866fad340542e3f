package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.NodalMesh;
import org.joml.Vector3d;

/** Writes triangles of any order, with the parts of their mesh. */
public final class NodalWriter {
  /** By order. */
  private static final int[] GMSH_TYPES = {0, 2, 9, 21, 23, 25, 42, 43, 44, 45, 46};

  private NodalWriter() {}

  public static void gmsh(Mesh mesh, NodalMesh nodal, Writer out) throws IOException {
    List<String> names = mesh.partNames();
    out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" + names.size() + "\n");
    for (int part = 0; part < names.size(); part++) {
      out.write(
          "2 " + (part + 1) + " \"" + names.get(part).replaceAll("[\"\\p{Cntrl}]", "'") + "\"\n");
    }
    out.write("$EndPhysicalNames\n$Nodes\n" + nodal.nodes().size() + "\n");
    for (int v = 0; v < nodal.nodes().size(); v++) {
      out.write((v + 1) + " " + line(nodal.nodes().get(v)));
    }
    out.write("$EndNodes\n$Elements\n" + mesh.triangleCount() + "\n");
    for (int t = 0; t < mesh.triangleCount(); t++) {
      out.write(
          (t + 1)
              + " "
              + GMSH_TYPES[nodal.order()]
              + " 2"
              + (" " + (mesh.part(t) + 1)).repeat(2)
              + line(nodal.triangles().get(t), 1));
    }
    out.write("$EndElements\n");
  }

  /** Data of the cells or the points may follow. */
  public static void vtk(Mesh mesh, NodalMesh nodal, Writer out) throws IOException {
    int n = mesh.triangleCount();
    int each = nodal.triangles().get(0).length;
    // Some readers know the size of a Lagrange triangle only from the offsets of the version 5.1.
    boolean offsets = nodal.order() > 2;
    out.write(
        "# vtk DataFile Version "
            + (offsets ? "5.1" : "3.0")
            + "\nh2bem mesh\nASCII\nDATASET UNSTRUCTURED_GRID\n");
    out.write("POINTS " + nodal.nodes().size() + " double\n");
    for (Vector3d node : nodal.nodes()) {
      out.write(line(node));
    }
    if (offsets) {
      out.write("CELLS " + (n + 1) + " " + (long) each * n + "\nOFFSETS vtktypeint64\n");
      for (long t = 0; t <= n; t++) {
        out.write(t * each + "\n");
      }
      out.write("CONNECTIVITY vtktypeint64\n");
    } else {
      out.write("CELLS " + n + " " + (each + 1L) * n + "\n");
    }
    for (int[] triangle : nodal.triangles()) {
      out.write(offsets ? line(triangle, 0).stripLeading() : each + line(triangle, 0));
    }
    out.write(
        "CELL_TYPES "
            + n
            + "\n"
            + (nodal.order() == 1 ? "5\n" : nodal.order() == 2 ? "22\n" : "69\n").repeat(n));
    VtkParts.write(mesh, out);
  }

  private static String line(Vector3d p) {
    return p.x + " " + p.y + " " + p.z + "\n";
  }

  private static String line(int[] nodes, int base) {
    StringBuilder line = new StringBuilder();
    for (int node : nodes) {
      line.append(' ').append(node + base);
    }
    return line.append('\n').toString();
  }
}
