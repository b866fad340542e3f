package org.h2bem.mesh;

import java.io.IOException;
import java.io.Writer;
import org.h2bem.mesh.internal.NodalMesh;
import org.h2bem.mesh.internal.io.NodalWriter;

/** The text formats that h2bem writes. Coordinates keep all their digits. */
public enum MeshWriter {
  /** Gmsh's MSH 2.2, which most tools read, with the parts as physical groups. */
  MSH {
    @Override
    public void write(Mesh mesh, Writer out) throws IOException {
      writeCurved(Surfaces.flattened(mesh), out);
    }
  },

  /** VTK's legacy unstructured grid, with the parts as arrays of its field. */
  VTK {
    @Override
    public void write(Mesh mesh, Writer out) throws IOException {
      writeCurved(Surfaces.flattened(mesh), out);
    }
  };

  /** Writes the flat triangles in the mesh's order. */
  public abstract void write(Mesh mesh, Writer out) throws IOException;

  /** The same with the curved surface, if the mesh has one, as triangles of an order up to 10. */
  public void writeCurved(Mesh mesh, Writer out) throws IOException {
    if (this == MSH) {
      NodalWriter.gmsh(mesh, NodalMesh.of(mesh), out);
    } else {
      NodalWriter.vtk(mesh, NodalMesh.of(mesh), out);
    }
  }
}
