package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Curved elements as Gmsh writes them, and maps. */
class CurvedMeshesTest {
  private static final String BALL =
      "SetFactory(\"OpenCASCADE\"); Sphere(1)={0,0,0,1}; Mesh.MeshSizeMax=0.6; ";

  /** A cylinder whose side is the faces of extruded elements. */
  private static final String ROD =
      "SetFactory(\"OpenCASCADE\"); Disk(1)={0,0,0,1}; Mesh.MeshSizeMax=0.6; %s Extrude{0,0,1}{Surface{1}; Layers{2}; Recombine;} Physical Volume(1)={1};";

  @TempDir private Path folder;

  private Mesh gmsh(String script, String file, String options)
      throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
    List<String> command =
        new ArrayList<>(
            List.of(
                "gmsh",
                Files.writeString(folder.resolve("part.geo"), script + "\n").toString(),
                "-o",
                folder.resolve(file).toString()));
    command.addAll(List.of(options.split(" ", -1)));
    assertEquals(
        0,
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .waitFor());
    return Meshes.read(folder.resolve(file));
  }

  /** By chords on two lattices, extrapolated. */
  private static double area(Mesh mesh) {
    IntToDoubleFunction chords =
        m ->
            IntStream.range(0, mesh.triangleCount())
                .mapToDouble(
                    t -> {
                      List<Vector3d> p = Surfaces.points(mesh, t, Surfaces.lattice(m));
                      return Surfaces.cells(m).stream()
                          .mapToDouble(
                              c ->
                                  new Vector3d(p.get(c[1]))
                                          .sub(p.get(c[0]))
                                          .cross(new Vector3d(p.get(c[2])).sub(p.get(c[0])))
                                          .length()
                                      / 2)
                          .sum();
                    })
                .sum();
    return (4 * chords.applyAsDouble(16) - chords.applyAsDouble(8)) / 3;
  }

  /** Flat, each of these is 2 to 7 % too small. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|a.msh|-2 -order 2|2e-3",
        "''|a.msh|-2 -order 3 -format msh22|2e-3",
        "''|a.msh|-2 -order 6 -bin|1e-5",
        "''|a.msh|-2 -order 10|1e-6",
        "Mesh.SecondOrderIncomplete=1;|a.msh|-2 -order 4|5e-3",
        "Recombine Surface{1};|a.msh|-2 -order 5|5e-4",
        "Recombine Surface{1}; Mesh.SecondOrderIncomplete=1;|a.msh|-2 -order 3|8e-3",
        "Physical Volume(1)={1};|a.msh|-3 -order 4|1e-4",
        "Physical Volume(1)={1}; Mesh.SecondOrderIncomplete=1;|a.msh|-3 -order 3|5e-3",
        "''|a.bdf|-2 -order 2|2e-3",
        "Physical Volume(1)={1};|a.bdf|-3 -order 2|2e-3",
        "Physical Surface(1)={1};|a.vtk|-2 -order 2|2e-3",
        "Physical Volume(1)={1};|a.vtk|-3 -order 2|2e-3",
        "Physical Surface(1)={1}; Recombine Surface{1};|a.vtk|-2 -order 2|2e-3"
      })
  void aBallKeepsItsArea(String more, String file, String options, double slack)
      throws IOException, InterruptedException {
    assertEquals(1, area(gmsh(BALL + more, file, options)) / (4 * Math.PI), slack);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|a.msh|2",
        "''|a.msh|4",
        "Mesh.SecondOrderIncomplete=1;|a.msh|2",
        "Mesh.SecondOrderIncomplete=1;|a.msh|3",
        "Recombine Surface{1};|a.msh|2",
        "Recombine Surface{1};|a.msh|4",
        "Recombine Surface{1}; Mesh.SecondOrderIncomplete=1;|a.msh|3",
        "Mesh.SecondOrderIncomplete=1;|a.vtk|2",
        "Recombine Surface{1};|a.vtk|2",
        "Mesh.SecondOrderIncomplete=1;|a.bdf|2",
        "Recombine Surface{1}; Mesh.SecondOrderIncomplete=1;|a.bdf|2"
      })
  void facesOfPrismsAndHexahedraAreCurved(String more, String file, int order)
      throws IOException, InterruptedException {
    assertEquals(
        1, area(gmsh(ROD.formatted(more), file, "-3 -order " + order)) / (4 * Math.PI), 5e-4);
  }

  @Test
  void aMapIsExactAndSurvivesAFile() throws IOException {
    Mesh spheroid =
        Meshes.map(
            Meshes.sphere(32),
            points ->
                Arrays.stream(points)
                    .map(p -> new double[] {2 * p[0], p[1], p[2]})
                    .toArray(double[][]::new));
    double exact = 2 * Math.PI * (1 + 2 * Math.asin(Math.sqrt(0.75)) / Math.sqrt(0.75));
    assertEquals(1, area(spheroid) / exact, 1e-5);
    try (Writer out = Files.newBufferedWriter(folder.resolve("a.msh"))) {
      MeshWriter.MSH.writeCurved(spheroid, out);
    }
    assertEquals(1, area(Meshes.read(folder.resolve("a.msh"))) / exact, 1e-5);
  }

  @Test
  void aMapThatFoldsIsRefusedWithItsPlace() {
    String message =
        assertThrows(
                IllegalArgumentException.class,
                () ->
                    Meshes.map(
                        Meshes.cube(12),
                        points ->
                            Arrays.stream(points)
                                .map(p -> new double[] {p[0] * p[0] * p[0] - p[0] / 2, p[1], p[2]})
                                .toArray(double[][]::new)))
            .getMessage();
    assertTrue(message.contains("fold") && message.contains("triangle"), message);
  }
}
