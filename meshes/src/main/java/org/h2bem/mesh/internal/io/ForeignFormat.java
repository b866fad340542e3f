package org.h2bem.mesh.internal.io;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Common formats that are not read, each with a command that converts it. */
enum ForeignFormat {
  VTP(
      "VTK's XML polygonal data",
      "vtp",
      "<vtkfile[^>]*polydata",
      "python -c \"import pyvista; pyvista.read('part.vtp').save('part.vtk')\""),
  VTU("VTK's XML unstructured grid", "vtu", "<vtkfile", "meshio convert part.vtu part.vtk"),
  UNV(
      "an I-DEAS universal file",
      "unv",
      "\\A\\s*-1\\s*[\\r\\n]\\s*\\d+\\s*[\\r\\n]",
      "gmsh part.unv -save -o part.msh"),
  INP(
      "an Abaqus input file",
      "inp",
      "^\\*(heading|node|part)\\b",
      "meshio convert part.inp part.vtk"),
  MESH("a Medit mesh", "meshb?", "meshversionformatted", "gmsh part.mesh -save -o part.msh"),
  MED("a Salome MED file", "med", "\\A.hdf", "gmsh part.med -save -o part.msh"),
  CAD(
      "CAD geometry under another name",
      "ste?p|ige?s|brep|geo",
      "iso-10303-21",
      "cp FILE part.step");

  private final String description;
  private final String endings;
  private final String signature;
  private final String command;

  ForeignFormat(String description, String endings, String signature, String command) {
    this.description = description;
    this.endings = endings;
    this.signature = signature;
    this.command = command;
  }

  /**
   * What to tell the user, if the start of the file or else its name shows one of these formats.
   */
  static Optional<String> advice(String name, String head) {
    return Stream.concat(
            Arrays.stream(values())
                .filter(format -> Pattern.compile("(?im)" + format.signature).matcher(head).find()),
            Arrays.stream(values())
                .filter(format -> name.matches("(?is).*\\.(" + format.endings + ")")))
        .findFirst()
        .map(
            format ->
                "this is "
                    + format.description
                    + " (."
                    + format.command.replaceFirst(".*?part\\.(\\w+).*", "$1")
                    + "), which h2bem does not read; convert it as in: "
                    + format.command);
  }
}
