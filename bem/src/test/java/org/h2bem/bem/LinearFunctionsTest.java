package org.h2bem.bem;

import static org.h2bem.bem.Operators.dot;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.quadrature.TriangleRule;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.IterativeSolver;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The operators on linear functions against another code's figures, closed forms and tighter
 * assemblies.
 */
class LinearFunctionsTest {
  private static final Tolerance EPS = Tolerance.of(1e-4);

  private static Galerkin hats(Mesh mesh) {
    return Galerkin.on(Space.linear(mesh), Space.linear(mesh));
  }

  private static ComplexVector at(Space space, String formula) {
    Mesh mesh = space.mesh();
    return Field.of(formula, Map.of())
        .at(
            IntStream.range(0, space.size())
                .map(space::item)
                .mapToObj(
                    k ->
                        space.degree() == 1
                            ? mesh.vertex(k)
                            : TriangleRule.ofDegree(1).point(mesh, k, 0))
                .map(p -> new double[] {p.x, p.y, p.z})
                .toArray(double[][]::new));
  }

  @Test
  @Tag("long")
  void theTabulatedFiguresAreMet() throws IOException {
    for (String[] row :
        Files.readAllLines(Operators.shared("linear_operators.tsv")).stream()
            .filter(line -> !line.startsWith("#"))
            .skip(1)
            .map(line -> line.split("\t", -1))
            .toList()) {
      Mesh mesh = Meshes.read(Operators.shared(row[0]));
      Space trial = Space.linear(mesh);
      Space test = row[2].contains("P0") ? Space.constant(mesh) : trial;
      Galerkin galerkin = Galerkin.on(test, trial);
      Kernel kernel = row[1].equals("laplace") ? Kernels.laplace() : Kernels.acoustic(2);
      H2Matrix a =
          row[2].startsWith("M")
              ? galerkin.mass()
              : Operator.values()["VK?W".indexOf(row[2].charAt(0))].assemble(
                  galerkin, kernel, Tolerance.of(1e-7));
      ComplexVector[] dense = a.toComplexDense();
      ComplexVector image = a.apply(at(trial, "x1 - x2 + x3^2 + 0.5"));
      double[] f = at(test, "1 + x1 + 2*x2*x3").real();
      double frobenius =
          Math.sqrt(
              Arrays.stream(dense)
                  .mapToDouble(r -> dot(r.real(), r.real()) + dot(r.imag(), r.imag()))
                  .sum());
      double settled = Double.parseDouble(row[14]);
      assertEquals(
          Double.parseDouble(row[5]),
          frobenius,
          (3e-6 + settled) * frobenius,
          String.join(" ", row));
      List<Function<ComplexVector, double[]>> parts =
          List.of(ComplexVector::real, ComplexVector::imag);
      double[] sizes =
          IntStream.of(6, 8, 10)
              .mapToDouble(
                  c -> Math.hypot(Double.parseDouble(row[c]), Double.parseDouble(row[c + 1])))
              .toArray();
      for (int p = 0; p < 2; p++) {
        Function<ComplexVector, double[]> part = parts.get(p);
        double trace =
            IntStream.range(0, a.rows())
                .mapToDouble(
                    i ->
                        test.degree() == 1
                            ? part.apply(dense[i])[i]
                            : IntStream.range(0, 3)
                                .mapToDouble(k -> part.apply(dense[i])[trial.function(i, k)])
                                .sum())
                .sum();
        assertEquals(
            Double.parseDouble(row[6 + p]),
            trace,
            (3e-6 + settled) * sizes[0],
            String.join(" ", row));
        assertEquals(
            Double.parseDouble(row[8 + p]),
            Arrays.stream(dense).flatMapToDouble(r -> Arrays.stream(part.apply(r))).sum(),
            (3e-6 + settled) * Math.max(sizes[1], frobenius),
            String.join(" ", row));
        assertEquals(
            Double.parseDouble(row[10 + p]),
            dot(f, part.apply(image)),
            3e-6 * Math.max(sizes[2], frobenius) + Double.parseDouble(row[15]),
            String.join(" ", row));
      }
    }
  }

  /** For x₁x₂, W has the eigenvalue 6/5, and the Calderón product 6/25. */
  @Test
  void theSpheresEigenvaluesConvergeAtTheSecondOrder() {
    double[][] errors = new double[2][];
    for (int level = 0; level < 2; level++) {
      Mesh mesh = Meshes.sphere(288 << 2 * level);
      Galerkin galerkin = hats(mesh);
      double[] u = at(Space.linear(mesh), "x1*x2").real();
      H2Matrix mass = galerkin.mass();
      double[] w = galerkin.hypersingular(Kernels.laplace(), EPS).apply(u);
      double norm = dot(u, mass.apply(u));
      errors[level] =
          new double[] {
            dot(u, w) / norm - 1.2,
            dot(
                        u,
                        galerkin
                            .singleLayer(Kernels.laplace(), EPS)
                            .apply(mass.factor(Tolerance.of(1e-8)).solve(w)))
                    / norm
                - 0.24
          };
    }
    for (int k = 0; k < 2; k++) {
      assertEquals(4, errors[0][k] / errors[1][k], 0.8);
      assertEquals(0, errors[1][k], 0.01);
    }
  }

  @Test
  @Tag("long")
  void theSingleLayerPreconditionsTheHypersingularOperator() {
    int[] steps =
        IntStream.of(512, 32_768)
            .map(
                n -> {
                  Mesh mesh = Meshes.sphere(n);
                  Galerkin galerkin = hats(mesh);
                  H2Matrix mass = galerkin.mass();
                  LinearOperator inverse = mass.factor(Tolerance.of(1e-8)).inverse();
                  return IterativeSolver.cg(
                          LinearOperator.sum(galerkin.hypersingular(Kernels.laplace(), EPS), mass),
                          LinearOperator.product(
                              inverse, galerkin.singleLayer(Kernels.laplace(), EPS), inverse))
                      .solve(new SplittableRandom(1).doubles(mass.rows(), -1, 1).toArray())
                      .iterations();
                })
            .toArray();
    assertTrue(steps[1] <= steps[0] + 3, Arrays.toString(steps));
  }

  @ParameterizedTest
  @CsvSource({
    "angle_block_cracks_binary.stl",
    "plate_holes_solid_header_binary.stl",
    "cube_graded_misoriented_v22.msh",
    "screen_with_hole_v22.msh"
  })
  @Tag("long")
  void blocksKeepTheirToleranceOnPublicMeshes(String name) throws IOException {
    assertBlocks(hats(Meshes.read(Operators.shared(name))), Kernels.laplace());
  }

  @Test
  @Tag("long")
  void blocksKeepTheirToleranceForWavesAndCutOffHats() {
    Mesh cube = Meshes.cube(432);
    Mesh parted =
        cube.withParts(
            List.of("a", "b"), IntStream.range(0, 432).map(t -> t < 150 ? 0 : 1).toArray());
    assertBlocks(
        Galerkin.on(Space.linear(parted).on(List.of("b")), Space.linear(parted).on(List.of("b")))
            .with(Partitioning.of(16, 4)),
        Kernels.acoustic(1, 0.2));
  }

  private static void assertBlocks(Galerkin galerkin, Kernel kernel) {
    for (Operator operator : List.of(Operator.SINGLE, Operator.ADJOINT, Operator.HYPERSINGULAR)) {
      H2Matrix a = operator.assemble(galerkin, kernel, EPS);
      double worst =
          Operators.worstBlock(a, operator.assemble(galerkin, kernel, Tolerance.of(1e-6)));
      assertTrue(worst <= 1e-4, operator + ": " + worst);
      if (a.rows() < 1000) {
        Operators.assertContract(a, a, 1e-4);
      }
    }
  }

  /**
   * g = x₃ (2 + y₁) has the derivative n₃(x) (2 + y₁), so each entry is a product of two integrals.
   */
  @Test
  void theAdjointDifferentiatesInX() {
    Mesh mesh = Meshes.sphere(72);
    Space hats = Space.linear(mesh);
    Space constants = Space.constant(mesh);
    double[][] a =
        Galerkin.on(hats, constants)
            .adjointDoubleLayer(Kernels.formula("x3*(2+y1)", Map.of()), Tolerance.of(1e-6))
            .toDense();
    double[] rows = Field.of("n3", Map.of()).integrals(hats).real();
    double[] columns = Field.of("2+x1", Map.of()).integrals(constants).real();
    IntStream.range(0, rows.length)
        .forEach(
            i ->
                assertArrayEquals(
                    Arrays.stream(columns).map(c -> c * rows[i]).toArray(), a[i], 1e-7));
  }

  @Test
  void theHypersingularOperatorTakesFormulasOfItsFormOnly() {
    Galerkin galerkin = hats(Meshes.sphere(72));
    assertEquals(
        0,
        Operators.difference(
            galerkin.hypersingular(Kernels.yukawa(2), EPS).scaled(8 * Math.PI),
            galerkin.hypersingular(Kernels.formula("2/r/exp(2*r)", Map.of()), EPS)),
        1e-4);
    assertTrue(
        assertThrows(
                AssemblyException.class, () -> galerkin.hypersingular(Kernels.helmholtz(1), EPS))
            .getMessage()
            .contains("c*exp(-kappa*r)/r"));
  }
}
