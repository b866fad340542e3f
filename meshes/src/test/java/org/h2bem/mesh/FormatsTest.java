package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The corner tetrahedron in the formats of finite-element programs, whole and damaged. */
class FormatsTest {
  private static final String POINTS = "0 0 0\n1.5 0 0\n0 1.5 0\n0 0 1.5\n";
  private static final double[] COORDINATES = {0, 0, 0, 1.5, 0, 0, 0, 1.5, 0, 0, 0, 1.5};
  private static final String SMALL =
      "$ small\nBEGIN BULK\nGRID    1               0.      0.      0.\nGRID\t2\t\t.15+1\t0.\t0.\n";
  private static final String LARGE =
      "GRID*   3               0               0.              1.5D0           +A\n*A      0.\n";
  private static final String NASTRAN =
      SMALL + LARGE + "grid,4,,,,15.-1\nCTETRA,1,1,1,2,3,4\nENDDATA\n";
  private static final String VTK5 =
      "# vtk DataFile Version 5.1\nt\nASCII\nDATASET POLYDATA\nFIELD f 1\nTIME 1 1 double\n0\nPOINTS 4 float\n"
          + POINTS
          + "METADATA\nINFORMATION 0\n\nTRIANGLE_STRIPS 2 6\nOFFSETS vtktypeint64\n0 6\nCONNECTIVITY vtktypeint64\n0 2 1 3 0 2\nCELL_DATA 1\n";
  private static final String MSH40 =
      "$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 4\n1 3 0 4\n1 0 0 0\n2 1.5 0 0\n3 0 1.5 0\n4 0 0 1.5\n$EndNodes\n$Elements\n1 1\n1 3 4 1\n1 1 2 3 4\n$EndElements\n";
  private static final String GDF =
      "a quarter of a pyramid\n1. 9.81 ULEN GRAV\n1 1 ISX ISY\n2\n0 0 0  0 1.5 0  1.5 0 0  1.5 0 0\n1.5, 0., 0.\n0 1.5 0\n0 0 1.5\n0 0 1.5\n";

  @TempDir private Path folder;

  private static byte[] binary(
      String head, String tail, ByteOrder order, Consumer<ByteBuffer> body) {
    ByteBuffer out = ByteBuffer.allocate(1000).order(order).put(bytes(head));
    body.accept(out);
    return Arrays.copyOf(out.array(), out.put(bytes(tail)).position());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private static void faces(Consumer<int[]> face) {
    Stream.of(new int[] {0, 2, 1}, new int[] {0, 1, 3}, new int[] {0, 3, 2}, new int[] {1, 2, 3})
        .forEach(face);
  }

  static Stream<byte[]> tetrahedra() {
    byte[] vtk =
        binary(
            "# vtk DataFile Version 3.0\nt\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 double\n",
            "\n",
            ByteOrder.BIG_ENDIAN,
            out -> {
              Arrays.stream(COORDINATES).forEach(out::putDouble);
              out.put(bytes("\nCELLS 1 5\n"))
                  .putInt(4)
                  .putInt(0)
                  .putInt(1)
                  .putInt(2)
                  .putInt(3)
                  .put(bytes("\nCELL_TYPES 1\n"))
                  .putInt(10);
            });
    byte[] ply =
        binary(
            "ply\nformat binary_little_endian 1.0\nelement vertex 4\nproperty double x\nproperty double y\nproperty double z\nelement face 4\nproperty list uchar int64 vertex_indices\nend_header\n",
            "",
            ByteOrder.LITTLE_ENDIAN,
            out -> {
              Arrays.stream(COORDINATES).forEach(out::putDouble);
              faces(face -> out.put((byte) 3).putLong(face[0]).putLong(face[1]).putLong(face[2]));
            });
    byte[] stl =
        binary(
            " ".repeat(80),
            "",
            ByteOrder.LITTLE_ENDIAN,
            out -> {
              out.putInt(4);
              faces(
                  face -> {
                    IntStream.range(-3, 9)
                        .forEach(
                            i ->
                                out.putFloat(
                                    i < 0 ? 0 : (float) COORDINATES[3 * face[i / 3] + i % 3]));
                    out.putShort((short) 0);
                  });
            });
    byte[] msh =
        binary(
            "$MeshFormat\n4.1 1 8\n",
            "\n$EndElements\n",
            ByteOrder.LITTLE_ENDIAN,
            out -> {
              out.putInt(1)
                  .put(bytes("\n$EndMeshFormat\n$Nodes\n"))
                  .putLong(1)
                  .putLong(4)
                  .putLong(1)
                  .putLong(4)
                  .putInt(3)
                  .putInt(1)
                  .putInt(0)
                  .putLong(4);
              LongStream.rangeClosed(1, 4).forEach(out::putLong);
              Arrays.stream(COORDINATES).forEach(out::putDouble);
              out.put(bytes("\n$EndNodes\n$Elements\n"))
                  .putLong(1)
                  .putLong(1)
                  .putLong(1)
                  .putLong(1)
                  .putInt(3)
                  .putInt(1)
                  .putInt(4)
                  .putLong(1)
                  .putLong(1);
              LongStream.rangeClosed(1, 4).forEach(out::putLong);
            });
    return Stream.concat(
        Stream.of(vtk, ply, stl, msh),
        Stream.concat(Stream.of(NASTRAN, VTK5, MSH40), ReadingTest.formats())
            .map(FormatsTest::bytes));
  }

  static Stream<byte[]> allFormats() {
    return Stream.concat(tetrahedra(), Stream.of(bytes(GDF)));
  }

  private Mesh read(byte[] content) throws IOException {
    return Meshes.read(Files.write(folder.resolve("mesh.dat"), content));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("tetrahedra")
  void eachFormatHoldsTheTetrahedron(byte[] content) throws IOException {
    MeshInfo info = MeshInfo.of(read(content));
    assertTrue(info.closed() && info.triangles() == 4);
    assertEquals(0.5625, info.volume(), 1e-15);
  }

  @Test
  void symmetryFlagsMirrorThePanels() throws IOException {
    MeshInfo info =
        MeshInfo.of(
            MeshReader.standard()
                .withoutRepair()
                .read(Files.write(folder.resolve("hull"), bytes(GDF))));
    assertTrue(info.closed() && info.oriented() && info.triangles() == 8);
    assertEquals(4 * 0.5625, info.volume(), 1e-15);
    assertEquals(
        4, read(bytes(GDF.replace("1 1 ISX", "0 1 ISX").replace("\n", "\r\n"))).triangleCount());
  }

  @ParameterizedTest
  @EnumSource
  void aWrittenMeshReadsBack(MeshWriter format) throws IOException {
    StringWriter text = new StringWriter();
    format.write(Meshes.cube(48), text);
    assertEquals(MeshInfo.of(Meshes.cube(48)), MeshInfo.of(read(bytes(text.toString()))));
  }

  @Test
  void partsKeepTheirNames() throws IOException {
    Mesh mesh =
        Meshes.refine(
            read(
                bytes(
                    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\no Top Plate\nf 1 2 3\nf 1 1 2\no Wall\nf 1 2 4\n")),
            1);
    StringWriter text = new StringWriter();
    MeshWriter.MSH.write(mesh, text);
    Mesh again = read(bytes(text.toString()));
    assertEquals(List.of("Top Plate", "Wall"), again.partNames());
    assertArrayEquals(
        new int[] {0, 0, 0, 0, 1, 1, 1, 1}, IntStream.range(0, 8).map(again::part).toArray());
  }

  /** The heap of this module's tests is small, so an allocation by a garbled count would fail. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("allFormats")
  @Timeout(120)
  void aDamagedFileIsAMeshOrAFormatFault(byte[] content) throws IOException {
    Random random = new Random(content.length);
    List<String> intruders =
        List.of(
            "2000000000",
            "-1",
            "99999999999999999999",
            "1e308",
            "\n",
            " ",
            "0",
            "\u007f\u007f\u007f\u007f");
    int refused = 0;
    for (int round = 0; round < 600; round++) {
      int at = random.nextInt(content.length);
      ByteArrayOutputStream damaged = new ByteArrayOutputStream();
      damaged.write(content, 0, at);
      if (round % 3 > 0) {
        byte[] intruder =
            round % 3 == 1
                ? new byte[] {(byte) random.nextInt(256)}
                : bytes(intruders.get(random.nextInt(intruders.size())));
        int next =
            Math.min(
                content.length, at + (random.nextBoolean() ? intruder.length : random.nextInt(3)));
        damaged.write(intruder);
        damaged.write(content, next, content.length - next);
      }
      try {
        assertTrue(read(damaged.toByteArray()).triangleCount() > 0);
      } catch (MeshFormatException expected) {
        assertTrue(
            expected.getMessage().contains("mesh.dat")
                && expected.getMessage().lines().count() == 1,
            expected.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 100);
  }
}
