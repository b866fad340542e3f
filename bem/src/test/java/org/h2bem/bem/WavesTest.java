package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Progress;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Complex and matrix-valued kernels against the sphere's closed forms. */
class WavesTest {
  private static final Tolerance FINE = Tolerance.of(1e-5);

  /** j_l and y_l at x, for l up to 14: the former by its series, the latter by its recurrence. */
  private static double[][] bessel(double x) {
    double[][] both = {
      new double[15],
      Arrays.copyOf(new double[] {-Math.cos(x) / x, -Math.cos(x) / x / x - Math.sin(x) / x}, 15)
    };
    double lead = 1;
    for (int l = 0; l < 15; l++, lead *= x / (2 * l + 1)) {
      double term = lead;
      for (int m = 1; m < 60; term *= -x * x / (2 * m * (2 * l + 2 * m + 1)), m++) {
        both[0][l] += term;
      }
      both[1][l] = l < 2 ? both[1][l] : (2 * l - 1) / x * both[1][l - 1] - both[1][l - 2];
    }
    return both;
  }

  /** −Σ (2l + 1) iˡ j_l(k)/h_l(k) · h_l(kr) (±1)ˡ on the axis; with r = ∞, the far field. */
  private static ComplexVector scattered(double k, double z) {
    double[][] rim = bessel(k);
    double[][] there = bessel(Double.isInfinite(z) ? 1 : k * Math.abs(z));
    ComplexVector sum = ComplexVector.of(new double[1]);
    for (int l = 0; l < 15; l++) {
      boolean far = Double.isInfinite(z);
      double size =
          -(2 * l + 1)
              * Math.pow(Math.signum(z), l)
              * rim[0][l]
              / Math.hypot(rim[0][l], rim[1][l])
              * (far ? 1 / k : Math.hypot(there[0][l], there[1][l]));
      double angle =
          (far ? -Math.PI / 2 : l * Math.PI / 2 + Math.atan2(there[1][l], there[0][l]))
              - Math.atan2(rim[1][l], rim[0][l]);
      sum.real()[0] += size * Math.cos(angle);
      sum.imag()[0] += size * Math.sin(angle);
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, Math.PI})
  @Tag("long")
  void theScatteredFieldConvergesAlsoAtAResonance(double k) {
    double before = 0.12;
    for (int n : new int[] {288, 1152}) {
      BoundarySolution wave =
          BoundarySolver.on(Galerkin.on(Meshes.sphere(n)), Tolerance.of(1e-4))
              .scatter(k, 0, new Vector3d(0, 0, 2));
      double error =
          Math.max(
              BoundaryProblemsTest.error(
                  scattered(k, 2), wave.valuesAt(new double[][] {{0, 0, 2}})),
              BoundaryProblemsTest.error(
                  scattered(k, Double.POSITIVE_INFINITY),
                  wave.farField(k, new double[][] {{0, 0, 1}})));
      assertTrue(error < before / 3, n + ": " + error);
      before = error;
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("long")
  void theEigenvaluesConverge(Layer layer) {
    double k = 2;
    double[][] b = bessel(k);
    double[] slope = {b[0][0] - b[0][1] * 2 / k, b[1][0] - b[1][1] * 2 / k};
    // ik j h, and (ik²/2)(j h′ + j′ h), for l = 1
    ComplexVector exact =
        layer == Layer.SINGLE
            ? new ComplexVector(
                new double[] {-k * b[0][1] * b[1][1]}, new double[] {k * b[0][1] * b[0][1]})
            : new ComplexVector(
                new double[] {-k * k / 2 * (b[0][1] * slope[1] + slope[0] * b[1][1])},
                new double[] {k * k * b[0][1] * slope[0]});
    double before = 0.3;
    for (int n : new int[] {288, 1152}) {
      Mesh mesh = Meshes.sphere(n);
      ComplexVector x = Field.of("x3", Map.of()).means(mesh);
      ComplexVector image = Galerkin.on(mesh).operator(layer, Kernels.acoustic(k), FINE).apply(x);
      double mass = Operators.dot(x.real(), Galerkin.on(mesh).mass().apply(x.real()));
      double error =
          BoundaryProblemsTest.error(
              exact,
              new ComplexVector(
                  new double[] {Operators.dot(x.real(), image.real()) / mass},
                  new double[] {Operators.dot(x.real(), image.imag()) / mass}));
      assertTrue(error < before / 3, n + ": " + error);
      before = error;
    }
  }

  @Test
  @Tag("long")
  void resonancesAndCoarseMeshesAreTold() {
    Mesh mesh = Meshes.sphere(512);
    List<String> notices = new ArrayList<>();
    BoundarySolver solver =
        BoundarySolver.on(
            Galerkin.on(mesh)
                .with(
                    Compute.standard()
                        .with(
                            new Progress() {
                              @Override
                              public void update(String phase, double fraction) {}

                              @Override
                              public void notice(String message) {
                                notices.add(message);
                              }
                            })),
            Tolerance.of(1e-4));
    ComplexVector data = Field.of("1 + x1", Map.of()).means(mesh);
    for (double k : new double[] {2, Math.PI, 4.4934}) {
      assertEquals(
          k > 2,
          solver.dirichlet(Kernels.acoustic(k), BoundarySolver.Side.EXTERIOR, data).isResonant(),
          "Dirichlet " + k);
      assertFalse(
          solver.neumann(Kernels.acoustic(k), BoundarySolver.Side.EXTERIOR, data).isResonant(),
          "Burton and Miller's equation takes over at " + k);
    }
    assertEquals(
        2, notices.stream().filter(notice -> notice.contains("spurious resonance")).count());
    assertTrue(
        notices.get(notices.size() - 1).contains("fewer than six")
            && notices.get(0).contains("resonance"),
        notices.toString());
  }

  @Test
  @Tag("long")
  void aRealKernelInAnotherFormGivesTheRealResult() {
    Galerkin galerkin = Galerkin.on(Meshes.sphere(1152));
    double[][] real = galerkin.singleLayer(Kernels.yukawa(1), FINE).toDense();
    ComplexKernel byClass =
        (pairs, re, im) ->
            IntStream.range(0, pairs.size())
                .forEach(
                    p -> {
                      re[p] = 0;
                      im[p] =
                          Math.exp(-pairs.distances()[p]) / (4 * Math.PI * pairs.distances()[p]);
                    });
    ComplexVector[] damped = galerkin.singleLayer(Kernels.acoustic(0, 1), FINE).toComplexDense();
    ComplexVector[] turned = galerkin.singleLayer(byClass, FINE).toComplexDense();
    H2Matrix diagonal =
        galerkin.singleLayer(
            Kernels.formula("[[1, 0], [0, 2]] * exp(-r)/(4*pi*r)", Map.of()), FINE);
    double[][] rows = diagonal.toDense();
    assertTrue(diagonal.isSymmetric());
    for (int i = 0; i < real.length; i += 7) {
      double[] row = rows[2 * i + 1];
      double tolerance = 1e-5 * real[i][i];
      assertArrayEquals(real[i], damped[i].real(), tolerance);
      assertArrayEquals(real[i], turned[i].imag(), tolerance);
      assertArrayEquals(new double[real.length], damped[i].imag(), tolerance);
      assertArrayEquals(
          real[i],
          IntStream.range(0, real.length)
              .mapToDouble(j -> row[2 * j + 1] / 2 + row[2 * j])
              .toArray(),
          tolerance);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sqrt(3+4i)|2|1",
        "log(i)/pi|0|0.5",
        "(1+i)^-2|0|-0.5",
        "i^i|0.20787957635076193|0",
        "sin(1+i)^2+cos(1+i)^2|1|0",
        "tanh(0.3+i)*cosh(0.3+i)/sinh(0.3+i)|1|0",
        "tan(atan(0.3-0.2i))|0.3|-0.2",
        "conj(k)*abs(k)+imag(k)*real(k)|27|-20"
      })
  void complexFormulasAreRight(String formula, double re, double im) {
    ComplexVector value =
        Field.of(formula, Map.of("k", 3.0, "k.imag", 4.0)).at(new double[][] {{1, 2, 3}});
    assertArrayEquals(
        new double[] {re, im}, new double[] {value.real()[0], value.imag()[0]}, 1e-13);
    assertFalse(Kernels.formula("i*r", Map.of("i", 2.0)).isComplex());
  }
}
