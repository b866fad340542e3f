package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The corner tetrahedron with legs of 1.5, as people and programs write it. */
class ReadingTest {
  private static final String POINTS = "0 0 0\n1.5 0 0\n0 1.5 0\n0 0 1.5\n";
  private static final String FACES = "3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";
  private static final String VERTICES = POINTS.replaceAll("(?m)^(?=.)", "v ");
  private static final String OBJ =
      VERTICES + "f 1 3 2\nf 1/1 2/1 4/1\nf -4//1 -1//1 -2//1\nf 2 3 4\n";
  private static final String OFF = "OFF\n4 4 6\n" + POINTS + FACES;
  private static final String PLY =
      "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 4\n"
          + "property list uchar int vertex_indices\nend_header\n"
          + POINTS
          + FACES;
  private static final String MSH2 =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n20 1.5 0 0\n3 0 1.5 0\n4 0 0 1.5\n$EndNodes\n"
          + "$Elements\n2\n1 15 2 0 1 1\n2 4 2 0 1 1 20 3 4\n$EndElements\n";
  private static final String MSH4 =
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 1 9\n3 1 0 4\n1\n2\n3\n9\n"
          + POINTS
          + "$EndNodes\n$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 3 9\n$EndElements\n";

  @TempDir private Path folder;
  private final List<String> notices = new ArrayList<>();

  static Stream<String> formats() {
    List<String> points = POINTS.lines().toList();
    String facets =
        FACES
            .lines()
            .map(face -> face.substring(2).replaceAll("(\\d) ?", "vertex <$1>\n"))
            .map(
                corners ->
                    Pattern.compile("<(\\d)>")
                        .matcher(corners)
                        .replaceAll(m -> points.get(Integer.parseInt(m.group(1)))))
            .collect(Collectors.joining("endloop\nendfacet\nfacet normal 0 0 0\nouter loop\n"));
    return Stream.of(
        OBJ,
        OFF,
        OFF.substring(4),
        PLY,
        MSH2,
        MSH4,
        "# vtk DataFile Version 2.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n"
            + POINTS
            + "POLYGONS 4 16\n"
            + FACES,
        "solid t\nfacet normal 0 0 0\nouter loop\n" + facets + "endloop\nendfacet\nendsolid t\n");
  }

  private MeshInfo read(byte[] content) throws IOException {
    return MeshInfo.of(Meshes.read(Files.write(folder.resolve("mesh.dat"), content), notices::add));
  }

  private MeshInfo read(String text) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void theWayAFileIsSavedDoesNotMatter(String text) throws IOException {
    List<MeshInfo> infos =
        List.of(
            read(text),
            read(text.replace("\n", "\r\n")),
            read(text.replace("\n", "\r")),
            read(text.replace("\n", " \n\n")),
            read("\ufeff" + text),
            read(text.getBytes(StandardCharsets.UTF_16)),
            read(("\ufeff" + text).getBytes(StandardCharsets.UTF_16LE)),
            read(text.toUpperCase(Locale.ROOT)),
            read(text.replace("1.5", "1,5")),
            read(text.replace(' ', '\t').strip()),
            read(text.replace("1.5", "15D-1").replace(' ', '\u00a0')));
    for (MeshInfo info : infos) {
      assertEquals(0.5625, info.volume(), 1e-15);
      assertTrue(info.closed() && info.vertices() == 4);
    }
    assertFalse(notices.stream().anyMatch(notice -> notice.contains("turned")));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aTruncatedFileIsRefused(String text) {
    int length =
        text.lastIndexOf("\nendsolid") > 0 ? text.lastIndexOf("\nendsolid") : text.length() - 2;
    for (int cut = text.equals(OBJ) ? length - 4 : 0; cut < length; cut++) {
      String head = text.substring(0, cut);
      assertTrue(
          assertThrows(MeshFormatException.class, () -> read(head), head)
              .getMessage()
              .contains("mesh.dat"));
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(OFF.replace("3 1 2 3", "3 1 2 4"), "line 10: a face uses vertex 4"),
        Arguments.of(OBJ.replace("f 2 3 4", "f 2 3 5"), "line 8: a face uses vertex 5"),
        Arguments.of(OBJ.replace("v 0 1.5", "v nan 1.5"), "line 3: expected x"),
        Arguments.of(OBJ.replace("v 0 1.5", "v 0 1,500"), "decimals or thousands"),
        Arguments.of(
            OFF.replace("4 4 6", "2000000000 4 6"), "line 2: 2000000000 vertices are announced"),
        Arguments.of(PLY.replace("face 4", "face 3"), "goes on after"),
        Arguments.of(PLY.replace("_indices", "\0_indices"), "line 9: the header has no element"),
        Arguments.of(PLY.replace("face 4", "tristrips 4"), "line 9: the header has no element"),
        Arguments.of(MSH2.replace("1 20 3 4", "1 2 3 4"), "line 14: an element uses node 2"),
        Arguments.of(MSH4.replace("4.1", "3.0"), "version 3.0"),
        Arguments.of("<?xml?>\n<VTKFile type=\"UnstructuredGrid\">", "meshio convert part.vtu"),
        Arguments.of("<VTKFile type=\"PolyData\">", "(.vtp)"),
        Arguments.of("    -1\n  2411\n", "gmsh part.unv"),
        Arguments.of("*Heading\n*Node\n", "Abaqus"),
        Arguments.of("MeshVersionFormatted 2\n", "Medit"),
        Arguments.of("GRID,1,5,0.,0.,0.\n", "line 1: GRID uses the coordinate system 5"),
        Arguments.of("<html></html>", "line 1: expected a mesh"),
        Arguments.of(VERTICES + "f 1 1 2\n", "no triangle"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultNamesItsPlace(String text, String expected) {
    String message = assertThrows(MeshFormatException.class, () -> read(text)).getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void cracksAreWeldedAndFacesTurned() throws IOException {
    MeshInfo info = read(VERTICES + "v 1e-9 0 1.5\nf 1 2 3\nf 1 2 4\nf 1 5 3\nf 2 3 4\nf 2 3 4\n");
    assertTrue(info.closed());
    assertEquals(0.5625, info.volume(), 1e-8);
    assertEquals(
        List.of(
            "welded 1 vertices across rounding cracks",
            "dropped 1 repeated triangles",
            "turned 1 triangles to orient the surface"),
        notices);
  }

  @Test
  void aFlatTriangleLeavesNoSlit() throws IOException {
    MeshInfo info =
        read(VERTICES + "v 0.5 0 0\nf 1 3 2\nf 1 5 4\nf 5 2 4\nf 1 2 5\nf 1 4 3\nf 2 3 4\n");
    assertTrue(info.closed() && info.triangles() == 6);
  }

  @Test
  void aCavitysWallFacesTheCavity() throws IOException {
    String inner =
        "v .1 .1 .1\nv .4 .1 .1\nv .1 .4 .1\nv .1 .1 .4\nf 5 7 6\nf 5 6 8\nf 5 8 7\nf 6 7 8\n";
    assertEquals(0.5625 - 0.0045, read(OBJ + inner).volume(), 1e-15);
  }

  @Test
  void aConcavePolygonKeepsItsArea() throws IOException {
    assertEquals(
        3,
        read("v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nf 2 3 4 5 6 1\n").area(),
        1e-15);
  }

  @Test
  void aMoebiusStripHasNoOrientation() throws IOException {
    assertFalse(
        read(VERTICES + "v 1 1 1\nf 1 2 3\nf 2 3 4\nf 3 4 5\nf 4 5 1\nf 5 1 2\n").oriented());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-2 -format msh22",
        "-2 -format msh22 -bin",
        "-2 -format msh41",
        "-2 -format msh41 -bin",
        "-3 -order 2 -bin -save_parametric",
        "-2 -format msh22 -bin -save_parametric",
        "-3 -format msh40",
        "-3 -part 3",
        "-3 -part 3 -bin -part_ghosts",
        "-3 -part 3 -format msh40",
        "-3 -part 3 -format msh22",
        "-3 -order 4 -setnumber Mesh.SecondOrderIncomplete 1",
        "-3 -format vtk",
        "-2 -order 2 -format vtk -bin",
        "-3 -format bdf",
        "-2 -format bdf -setnumber Mesh.BdfFieldFormat 0",
        "-3 -order 2 -format bdf -setnumber Mesh.BdfFieldFormat 2"
      })
  void gmshsOwnFilesLoad(String options) throws IOException, InterruptedException {
    boolean installed =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(dir -> Files.isExecutable(Path.of(dir, "gmsh")));
    assumeTrue(installed, "gmsh is not installed");
    Files.writeString(
        folder.resolve("box.geo"), "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 2, 3};\n");
    Process gmsh =
        new ProcessBuilder(("gmsh box.geo -v 0 -o box.msh " + options).split(" ", -1))
            .directory(folder.toFile())
            .start();
    assertEquals(0, gmsh.waitFor());
    MeshInfo info = read(Files.readAllBytes(folder.resolve("box.msh")));
    assertTrue(info.closed());
    assertEquals(22, info.area(), 1e-10);
    assertEquals(6, info.volume(), 1e-10);
  }
}
