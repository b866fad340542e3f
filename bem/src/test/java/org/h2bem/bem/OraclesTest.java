package org.h2bem.bem;

import static org.h2bem.bem.Operators.assemble;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parts of the API against closed forms and dense algebra. */
class OraclesTest {
  private static final Tolerance EPS = Tolerance.of(1e-6);

  /** Entry (a, b) is (1 + a + 2b)/(4πr), so a transposed or shifted component shows. */
  @Test
  void aMatrixKernelPutsEachEntryInItsPlace() {
    MatrixKernel kernel =
        new MatrixKernel() {
          @Override
          public int dimension() {
            return 2;
          }

          @Override
          public void entries(PointPairs pairs, double[][] out) {
            for (int k = 0; k < 4; k++) {
              for (int i = 0; i < pairs.size(); i++) {
                out[k][i] = (1 + k / 2 + k % 2 * 2) / (4 * Math.PI * pairs.distances()[i]);
              }
            }
          }
        };
    Mesh mesh = Meshes.sphere(288);
    double[][] scalar = assemble(mesh, Kernels.laplace(), Layer.SINGLE, 1e-7).toDense();
    double[][] blocks = assemble(mesh, kernel, Layer.SINGLE, 1e-6).toDense();
    for (int i = 0; i < blocks.length; i++) {
      for (int j = 0; j < blocks.length; j++) {
        assertEquals(
            (1 + i % 2 + j % 2 * 2) * scalar[i / 2][j / 2], blocks[i][j], 1e-5 * scalar[0][0]);
      }
    }
  }

  /**
   * A source at s has the far field exp(−ik x̂·s), whatever multiple of the kernel represents it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"exp(2*i*r)/(4*pi*r)", "(3-i)*exp(2*i*r)/r"})
  void theFarFieldOfAPointSourceIsAPlaneWave(String formula) {
    Mesh mesh = Meshes.sphere(512);
    Field source =
        Field.of("exp(2*i*sqrt((x1-0.3)^2+x2^2+x3^2))/sqrt((x1-0.3)^2+x2^2+x3^2)", Map.of());
    BoundarySolver solver = BoundarySolver.on(Galerkin.on(mesh), Tolerance.of(1e-4));
    Kernel kernel = Kernels.formula(formula, Map.of());
    for (BoundarySolution wave :
        List.of(
            solver.dirichlet(kernel, BoundarySolver.Side.EXTERIOR, source.means(mesh)),
            solver.neumann(kernel, BoundarySolver.Side.EXTERIOR, source.normalDerivatives(mesh)))) {
      ComplexVector far = wave.farField(2, new double[][] {{5, 0, 0}, {0, 1, 0}, {-1, 0, 0}});
      assertArrayEquals(new double[] {Math.cos(0.6), 1, Math.cos(0.6)}, far.real(), 0.01);
      assertArrayEquals(new double[] {-Math.sin(0.6), 0, Math.sin(0.6)}, far.imag(), 0.01);
      assertThrows(
          IllegalArgumentException.class, () -> wave.farField(2.1, new double[][] {{1, 0, 0}}));
    }
  }

  @Test
  void otherKernelsHaveNoFarField() {
    Mesh mesh = Meshes.sphere(32);
    for (Kernel kernel :
        List.of(
            Kernels.helmholtz(2), Kernels.yukawa(2), Kernels.acoustic(2, 0.1), Kernels.stokes(1))) {
      BoundarySolution solution =
          BoundarySolver.on(Galerkin.on(mesh), EPS)
              .dirichlet(
                  kernel,
                  BoundarySolver.Side.EXTERIOR,
                  Field.of(kernel.dimension() == 1 ? "1" : "[1,0,0]", Map.of()).means(mesh));
      assertThrows(
          IllegalArgumentException.class, () -> solution.farField(2, new double[][] {{1, 0, 0}}));
    }
  }

  /** On the sphere, inv(M)·G has the eigenvalue 1/3 for x₃, and inv(M)·K has −1/6. */
  @ParameterizedTest
  @CsvSource({
    "inv(inv(M)*G), 3",
    "sqrt(inv(M)*G), 0.57735",
    "exp(inv(M)*G), 1.39561",
    "(inv(M)*G)^2, 0.11111",
    "inv(M)*(2*G - 3*K), 1.16667",
    "inv(M)*K', -0.16667",
    "i*conj(i*inv(M)*G), 0.33333",
    "inv(M)*((G - 2*i*K)*i - i*G), -0.33333"
  })
  void expressionsActOnAHarmonicAsOnItsEigenvalue(String text, double eigenvalue) {
    Mesh mesh = Meshes.sphere(512);
    ComplexVector harmonic = Field.of("x3", Map.of()).means(mesh);
    H2Matrix value =
        Expression.of(text, Map.of(), Set.of())
            .evaluate(
                new Expression.Operators(Galerkin.on(mesh), Kernels.laplace(), Tolerance.of(1e-4)),
                Map.of(),
                Tolerance.of(1e-3),
                step -> {});
    ComplexVector image = value.apply(harmonic);
    double norm = Operators.dot(harmonic.real(), harmonic.real());
    assertEquals(
        eigenvalue,
        Operators.dot(image.real(), harmonic.real()) / norm,
        0.025 * Math.abs(eigenvalue));
    assertEquals(0, Operators.dot(image.imag(), harmonic.real()) / norm, 1e-3);
  }

  @Test
  void withoutAListenerNoticesAreLogged() {
    List<String> logged = new ArrayList<>();
    java.util.logging.Logger logger = java.util.logging.Logger.getLogger("org.h2bem");
    logger.setFilter(entry -> !logged.add(entry.getMessage()));
    try {
      assemble(Meshes.sphere(8), Kernels.helmholtz(3), Layer.SINGLE, 1e-2);
    } finally {
      logger.setFilter(null);
    }
    assertTrue(logged.toString().contains("wavelength"), logged.toString());
  }

  @Test
  void aRoughKernelOnALargeMeshFails() {
    assertTrue(
        assertThrows(
                AssemblyException.class,
                () ->
                    assemble(
                        Meshes.sphere(33_800),
                        Kernels.formula("exp(-abs(x1-y1))", Map.of()),
                        Layer.SINGLE,
                        1e-4))
            .getMessage()
            .contains("32768"));
  }
}
