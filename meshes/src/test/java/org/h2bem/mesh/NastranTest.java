package org.h2bem.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NastranTest {
  private static final String TRIANGLE = "GRID,2,,1.,0.,0.\nGRID,3,,0.,1.,0.\nCTRIA3,1,1,1,2,3\n";

  @TempDir private Path folder;

  private Mesh read(String text) throws IOException {
    return Meshes.read(
        Files.writeString(folder.resolve("a.bdf"), "BEGIN BULK\n" + text), notice -> {});
  }

  /** Each puts the first grid point at (2, 3, 4). */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "GRID,1,5,1.,2.,3.\nCORD2R,5,,1.,1.,1.,1.,1.,2.\n,2.,1.,1.\n",
        "GRID,1,5,3.,90.,4.\nCORD2C,5,,2.,0.,0.,2.,0.,1.,+A\n+A,3.,0.,0.\n",
        "GRDSET,,0\nGRID,1,6,4.,90.,180.\nCORD2S,6,5,0.,0.,0.,0.,1.,0.\n,0.,0.,-1.\nCORD2R,5,,2.,3.,0.,2.,3.,1.\n,3.,3.,0.\n",
        "GRID,1,7,4.,-3.,2.\nGRID,8,,0.,0.,0.\nGRID,9,,0.,0.,1.\nCORD1R,7,8,2,9\n",
        "*B      4.\nGRID*   1                               2.              3.              *B\n",
        "GRID,7,,1.5,3.,3.\nGRID,*(-6),,*.5,=,*(1.)\n"
      })
  void gridPointsComeInTheBasicSystem(String text) throws IOException {
    Mesh mesh = read(text + TRIANGLE);
    assertEquals(0, mesh.vertex(mesh.corner(0, 0)).distance(2, 3, 4), 1e-14);
  }

  @Test
  void includedFilesAreFollowedAndPropertiesAreParts() throws IOException {
    Files.createDirectory(folder.resolve("Sub"));
    Files.writeString(folder.resolve("Sub/one.inc"), "GRID,1,,0.,0.,0.\ninclude 'TWO.inc'\n");
    Files.writeString(folder.resolve("Sub/two.inc"), TRIANGLE);
    assertEquals(
        List.of("1", "20"),
        read("INCLUDE 'Sub\\\n  one.inc'\nGRID,4,,1.,1.,0.\nCTRIA3,2,20,2,4,3\n").partNames());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "INCLUDE 'a.bdf'|round in a circle",
        "INCLUDE 'none.inc'|is missing",
        "GRID,1,9,0.,0.,0.|coordinate system 9",
        "GRID,1,5,0.,0.,0./CORD1R,5,1,2,3|round in a circle",
        "BEGIN BULK AUXMODEL=1|only BEGIN SUPER",
        "SELOC,1,1,2,3|SELOC",
        "GRID,1,,0.,0.,0./=,*1,==/=999999999|replication"
      })
  void whatIsNotReadIsNamed(String text, String expected) {
    String message =
        assertThrows(
                MeshFormatException.class, () -> read(text.replace('/', '\n') + "\n" + TRIANGLE))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CORD2R,1,,0.,0.,0.,0.,0.,1./,1.,0.,0./CORD2R,1,,5.,0.,0.,5.,0.,1./,6.,0.,0.|must be unique",
        "CORD2R,1,,0.,0.,0.,0.,0.,1./,1.,0.,0./CORD1C,7,1,2,3,1,2,3,1|must be unique",
        "CORD2R,1,,1.,1.,0.,1.,1.,1.|holds the point C",
        "GRID*,1,,2.,3.|holds the third coordinate",
        "GRDSET,,0/GRDSET,,5|second GRDSET",
        "GRID,1,1,0.,0.,0./CORD2R,1,,0.,0.,0.,.1,.2,.3/,.3,.6,.9|on one line"
      })
  void anEntryInDoubtIsRefused(String text, String expected) {
    whatIsNotReadIsNamed(text, expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "BEGIN BULK/INCLUDE 'one.bdf'/ENDDATA/INCLUDE 'two.bdf'|1|left out INCLUDE",
        "BEGIN BULK/INCLUDE 'one.bdf'/INCLUDE 'two.bdf'/ENDDATA|2|",
        "INCLUDE 'one.bdf'/INCLUDE 'two.bdf'|2|above the BEGIN BULK"
      })
  void joinedDecksLoseNothingInSilence(String main, int triangles, String notice)
      throws IOException {
    Files.writeString(folder.resolve("one.bdf"), "GRID,1,,0.,0.,0.\n" + TRIANGLE + "ENDDATA\n");
    Files.writeString(
        folder.resolve("two.bdf"), "BEGIN BULK\nGRID,4,,1.,1.,0.\nCTRIA3,2,1,2,4,3\nENDDATA\n");
    List<String> notices = new ArrayList<>();
    assertEquals(
        triangles,
        Meshes.read(
                Files.writeString(folder.resolve("a.bdf"), main.replace('/', '\n')), notices::add)
            .triangleCount());
    assertTrue(
        notice == null ? notices.isEmpty() : notices.toString().contains(notice),
        notices.toString());
  }

  @Test
  void replicationTellsItsProgress() throws IOException {
    List<Double> shares = new ArrayList<>();
    MeshReader.standard()
        .withProgress(shares::add)
        .read(
            Files.writeString(
                folder.resolve("a.bdf"),
                "GRID,1,,0.,0.,0.\n"
                    + TRIANGLE
                    + "GRID,11,,0.,0.,0.\n=,*1,=,*1.,==\n=150000\nENDDATA\n"));
    assertTrue(
        IntStream.range(1, shares.size())
            .mapToDouble(k -> shares.get(k) - shares.get(k - 1))
            .allMatch(step -> step >= 0 && step <= 0.25),
        shares.toString());
  }
}
