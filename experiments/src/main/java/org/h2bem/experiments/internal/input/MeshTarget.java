package org.h2bem.experiments.internal.input;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshWriter;

/** A file to write a mesh to, in the format that its ending names. */
public record MeshTarget(Path file, MeshWriter format) {
  public static MeshTarget of(Path file) {
    return new MeshTarget(
        file,
        Arrays.stream(MeshWriter.values())
            .filter(
                writer -> file.toString().toUpperCase(Locale.ROOT).endsWith("." + writer.name()))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException(file + ": the name must end in .msh or .vtk")));
  }

  public void write(Mesh mesh) throws IOException {
    SafeFiles.writeText(file, writer -> format.writeCurved(mesh, writer));
  }
}
