package org.h2bem.bem;

import static org.h2bem.bem.Operators.assemble;
import static org.h2bem.bem.Operators.frobenius;
import static org.h2bem.bem.Operators.shared;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshInfo;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PublicOperatorsTest {
  private static List<String[]> rows(String table) throws IOException {
    List<String[]> rows =
        Files.readAllLines(shared(table)).stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .toList();
    assertFalse(rows.isEmpty());
    return rows;
  }

  @Test
  @Tag("long")
  void theTabulatedFiguresAreMet() throws IOException {
    for (String[] row : rows("operators.tsv")) {
      Mesh mesh = Meshes.read(shared(row[0]));
      H2Matrix g = assemble(mesh, Kernels.laplace(), Layer.SINGLE, 1e-6);
      H2Matrix k = assemble(mesh, Kernels.laplace(), Layer.DOUBLE, 1e-6);
      Tolerance eps = Tolerance.of(1e-6);
      double[] figures = {
        Arrays.stream(Operators.rowSums(g)).sum(),
        frobenius(g),
        frobenius(g.times(g, eps)),
        Operators.capacity(mesh, g),
        frobenius(k),
        frobenius(k.times(k, eps))
      };
      for (int i = 0; i < figures.length; i++) {
        double expected = Double.parseDouble(row[i + 2]);
        assertEquals(expected, figures[i], 1e-5 * expected, row[0] + ", figure " + i);
      }
    }
  }

  @Test
  @Tag("long")
  void rowsOfTheDoubleLayerSumToMinusHalfTheArea() throws IOException {
    for (String[] row : rows("index.tsv")) {
      Mesh mesh = Meshes.read(shared(row[0]));
      if (MeshInfo.of(mesh).closed()) {
        double error =
            Operators.rowSumError(
                mesh, assemble(mesh, Kernels.laplace(), Layer.DOUBLE, 1e-8), -0.5);
        assertTrue(error < 1e-5, row[0] + ": " + error);
      }
    }
  }

  @Test
  @Tag("long")
  void productsKeepTheContract() throws IOException {
    for (String[] row : rows("index.tsv")) {
      Mesh mesh = Meshes.read(shared(row[0]));
      H2Matrix g = assemble(mesh, Kernels.laplace(), Layer.SINGLE, 1e-4);
      H2Matrix k =
          MeshInfo.of(mesh).oriented() ? assemble(mesh, Kernels.laplace(), Layer.DOUBLE, 1e-4) : g;
      Operators.assertContract(k, k, 1e-6);
      if (mesh.triangleCount() <= 3000) { // the dense product takes n³ operations
        Operators.assertContract(g, g, 1e-2);
        Operators.assertContract(g, k, 1e-10);
      }
    }
  }

  @Test
  void aJunctionHasNoDoubleLayer() throws IOException {
    Mesh mesh = Meshes.read(shared("cladding_junction_v22.msh"));
    String message =
        assertThrows(
                AssemblyException.class,
                () -> assemble(mesh, Kernels.laplace(), Layer.DOUBLE, 1e-4))
            .getMessage();
    assertTrue(message.contains("3 sheets meet"), message);
  }
}
