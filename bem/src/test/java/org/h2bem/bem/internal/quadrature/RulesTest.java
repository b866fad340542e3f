package org.h2bem.bem.internal.quadrature;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.Kernels;
import org.h2bem.bem.Layer;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.geometry.TrianglePair;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.polynomial.GaussRule;
import org.h2bem.core.Compute;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  /** The mean of u^a v^b over the triangle is 2 a! b!/(a + b + 2)!. */
  @Test
  void eachTriangleRuleIsExactUpToItsDegree() {
    for (int degree = 1; degree <= TriangleRule.MAX_DEGREE; degree++) {
      TriangleRule rule = TriangleRule.ofDegree(degree);
      assertTrue(rule.degree() >= degree && Arrays.stream(rule.weights()).allMatch(w -> w > 0));
      for (int a = 0; a <= degree; a++) {
        int b = degree - a;
        double exact = 2.0 / (degree + 1) / (degree + 2);
        for (int k = 1; k <= a; k++) {
          exact *= (double) k / (b + k);
        }
        double sum = 0;
        for (int p = 0; p < rule.size(); p++) {
          sum +=
              rule.weights()[p]
                  * Math.pow(rule.nodes().u()[p], a)
                  * Math.pow(rule.nodes().v()[p], b);
        }
        assertEquals(exact, sum, 1e-12 * exact, "degree " + degree);
      }
    }
  }

  @Test
  void eachGaussRuleIsExactUpToItsDegree() {
    for (int n = 1; n <= GaussRule.MAX_POINTS; n++) {
      GaussRule rule = GaussRule.legendre(n);
      for (int degree = 0; degree < 2 * n; degree++) {
        double sum = 0;
        for (int p = 0; p < n; p++) {
          sum += rule.weights()[p] * Math.pow(rule.nodes()[p], degree);
        }
        assertEquals(1.0 / (degree + 1), sum, 1e-14);
      }
    }
  }

  /**
   * The mean of x₁ y₂ over two triangles is the product of their centres' coordinates, whatever
   * they share.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void theConesOfAPairIntegrateAPolynomial(int common) {
    Mesh mesh = Meshes.sphere(8);
    Panels panels = new Panels(mesh, 32);
    Setting setting =
        Setting.of(
            panels,
            Integrand.of(Kernels.formula("(2+x1)*(3+y2)", Map.of()), Layer.SINGLE),
            1e-10,
            Compute.standard().dense());
    int j =
        IntStream.range(0, 8)
            .filter(
                other ->
                    TrianglePair.of(panels.triangle(0), panels.triangle(other)).common() == common)
            .findFirst()
            .orElseThrow();
    assertEquals(
        panels.area(0) * panels.area(j) * (2 + panels.centre(0).x) * (3 + panels.centre(j).y),
        new ClosePairs(setting).moments(0, j, 0)[0],
        1e-9);
  }
}
