package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.GalerkinMatrix;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Progress;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoughKernelsTest {
  private static final String HALF_SPACE = "(1/r-1/sqrt((x1-y1)^2+(x2-y2)^2+(x3+y3)^2))/(4*pi)";
  private static final String PLANE_KINK = "exp(-abs(x1-y1)-abs(x2-y2))";

  private static Kernel formula(String text) {
    return Kernels.formula(text, Map.of());
  }

  @Test
  void aHalfSpaceKernelVanishesOnItsPlane() throws IOException {
    Mesh mesh = Meshes.read(Operators.fault("cube_on_plane.off"));
    double[][] g = Operators.assemble(mesh, formula(HALF_SPACE), Layer.SINGLE, 1e-4).toDense();
    // The image term is Laplace's kernel between the body and its mirror image.
    double[][] both =
        Operators.assemble(
                Operators.union(mesh, Operators.mapped(mesh, v -> v.mul(1, 1, -1))),
                Kernels.laplace(),
                Layer.SINGLE,
                1e-6)
            .toDense();
    for (int i = 0; i < g.length; i++) {
      for (int j = 0; j < g.length; j++) {
        boolean onPlane = mesh.normal(i).z < -0.9 || mesh.normal(j).z < -0.9;
        assertEquals(
            both[i][j] - both[i][g.length + j], g[i][j], (onPlane ? 1e-6 : 1e-4) * both[0][0]);
      }
    }
  }

  /** Stops the assembly as soon as it has named the cause and shown progress. */
  private static void assertWarns(Mesh mesh, String formula) {
    List<String> notices = new ArrayList<>();
    Progress listener =
        new Progress() {
          @Override
          public void update(String phase, double fraction) {
            if (phase.equals("assembling") && fraction == 0) {
              Thread.currentThread().interrupt();
            }
          }

          @Override
          public void notice(String message) {
            notices.add(message);
          }
        };
    assertThrows(
        CancellationException.class,
        () ->
            Galerkin.on(mesh)
                .with(Compute.standard().with(listener))
                .singleLayer(formula(formula), Tolerance.of(1e-4)));
    assertTrue(Thread.interrupted());
    assertTrue(notices.size() == 1 && notices.get(0).contains("kink"), formula + notices);
  }

  @Test
  void theSlowKernelsNameTheirCauseAtOnce() throws IOException {
    assertWarns(Meshes.cube(48), "exp(-abs(x1-y1)-abs(x2-y2)-abs(x3-y3))");
    assertWarns(Meshes.cube(768), "exp(-sqrt((x1-y1)^2+(x2-y2)^2+400*(x3-y3)^2))");
    assertWarns(Meshes.sphere(2048), "max(0, 1-r)");
    assertWarns(Meshes.read(Operators.fault("plate800.off")), PLANE_KINK);
  }

  @Test
  void aKinkedKernelSumsToItsIntegral() throws IOException {
    H2Matrix g =
        Operators.assemble(
            Meshes.read(Operators.fault("plate800.off")), formula(PLANE_KINK), Layer.SINGLE, 1e-2);
    assertEquals(4 / Math.E / Math.E, Arrays.stream(Operators.rowSums(g)).sum(), 1e-3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cos(25*r)/(4*pi*r)",
        "exp(-r^2/0.01)",
        "exp(-r)",
        "erf(3*r)/r",
        "1/r^1.8",
        "(2+x1)/r"
      })
  void smoothKernelsAreNotTakenForRough(String text) {
    Unknowns space = Unknowns.constant(new Panels(Meshes.sphere(512), 32));
    assertFalse(
        new GalerkinMatrix(
                space,
                space,
                Form.layers(Integrand.of(formula(text), Layer.SINGLE)),
                Partitioning.standard().eta(),
                1e-4,
                Compute.standard().dense())
            .wantsEveryEntry());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exp(-r)/r|true",
        HALF_SPACE + "|true",
        PLANE_KINK + "|true",
        "cos(y1-x1)*(x2*y2)|true",
        "(x1-y1)/r|false",
        "exp(x1-y1)|false",
        "x1/r|false",
        "(x1-y2)^2|false"
      })
  void symmetryIsProvedFromTheFormula(String text, boolean symmetric) {
    assertEquals(symmetric, formula(text).isSymmetric());
  }
}
