package org.h2bem.bem;

import static org.h2bem.bem.Operators.assemble;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.h2bem.bem.internal.check.BlockChecks;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private static final Mesh SMALL = Meshes.sphere(128);

  /** One pair, from outside the assembly. */
  private record Pair(Vector3d from, Vector3d to, Vector3d direction) implements PointPairs {
    static final Pair SAMPLE =
        new Pair(
            new Vector3d(0.1, 0.2, 0.3), new Vector3d(0.4, 0.6, 0.3), new Vector3d(0.6, 0, 0.8));

    @Override
    public int size() {
      return 1;
    }

    @Override
    public double[] distances() {
      return new double[] {from.distance(to)};
    }

    @Override
    public double[] x(int axis) {
      return new double[] {from.get(axis)};
    }

    @Override
    public double[] y(int axis) {
      return new double[] {to.get(axis)};
    }

    @Override
    public double[] normal(int axis) {
      return new double[] {direction.get(axis)};
    }

    @Override
    public double[] distanceDerivatives() {
      return new double[] {to.sub(from, new Vector3d()).normalize().dot(direction)};
    }
  }

  private static double at(Kernel kernel, Layer layer) {
    double[][] out = new double[1][1];
    kernel.components(Pair.SAMPLE, layer, out);
    return out[0][0];
  }

  static Stream<Arguments> kernelsAtOneHalf() {
    double s = Math.sqrt(5) / 4;
    return Stream.of(
        Arguments.of(Kernels.laplace(), 0.5 / Math.PI),
        Arguments.of(Kernels.yukawa(2), Math.exp(-1) * 0.5 / Math.PI),
        Arguments.of(Kernels.helmholtz(6), Math.cos(3) * 0.5 / Math.PI),
        Arguments.of(Kernels.gaussian(0.25), Math.exp(-2)),
        Arguments.of(Kernels.exponential(0.25), Math.exp(-2)),
        Arguments.of(Kernels.matern(2, 2.5), (1 + s + s * s / 3) * Math.exp(-s)),
        formula("-r^2 + 2**-1 - 2^3^2/512", -0.75),
        formula("1 - y1 - x2/y2/2 + (y3 - 1)*3", 1 - 0.4 - 0.2 / 0.6 / 2 - 2.1),
        formula(
            "r^y1 + r^-2.5 + r^0.3 + 2^y3",
            Math.pow(0.5, 0.4) + Math.pow(0.5, -2.5) + Math.pow(0.5, 0.3) + Math.pow(2, 0.3)),
        formula(
            "SIN(r)*Cos(y1) + tan(r)/ln(y3)",
            Math.sin(0.5) * Math.cos(0.4) + Math.tan(0.5) / Math.log(0.3)),
        formula(
            "sinh(r)*cosh(y1) - tanh(r) + atan(y3)",
            Math.sinh(0.5) * Math.cosh(0.4) - Math.tanh(0.5) + Math.atan(0.3)),
        formula("sqrt(abs(x1 \u2212 y1))\u00b7\u03c0*e*sign(r)", Math.sqrt(0.3) * Math.PI * Math.E),
        formula("erf(r) - 2*erfc(y1)", 0.5204998778130465 - 2 * 0.5716076449533315),
        formula("min(r, 2, y1) + max(y3,r) * MAX(0,1)", 0.9),
        formula("3", 3),
        formula("r", 0.5));
  }

  private static Arguments formula(String text, double value) {
    return Arguments.of(Kernels.formula(text, Map.of()), value);
  }

  @ParameterizedTest
  @MethodSource("kernelsAtOneHalf")
  void valuesAndDerivativesAreRight(Kernel kernel, double value) {
    assertEquals(value, at(kernel, Layer.SINGLE), 1e-14);
    Kernel byDifferences = kernel::values;
    assertEquals(at(byDifferences, Layer.DOUBLE), at(kernel, Layer.DOUBLE), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2r|character 2",
        "exp(-r|expected ')'",
        "a*r|'a' is not",
        "1,5/r|comma",
        "system(r)|no function",
        "r+|expected a number",
        "min(r)|two or more",
        "max(0,5, r)|may mark decimals"
      })
  void aBadFormulaNamesThePlace(String text, String expected) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Kernels.formula(text, Map.of()))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void hugeFormulasAreRefusedAndLongOnesWork() {
    for (String text :
        List.of(
            "(".repeat(200) + "r" + ")".repeat(200),
            "-".repeat(9000) + "r",
            "r+".repeat(6000) + "r")) {
      assertThrows(IllegalArgumentException.class, () -> Kernels.formula(text, Map.of()));
    }
    assertEquals(
        2000.5, at(Kernels.formula("r+".repeat(4000) + "r", Map.of()), Layer.SINGLE), 1e-9);
  }

  @ParameterizedTest
  @EnumSource
  @Tag("long")
  void theYukawaFormulaAgreesWithTheBuiltIn(Layer layer) {
    Mesh mesh = Meshes.sphere(512);
    Kernel formula = Kernels.formula("exp(-kappa*r)/(4*pi*r)", Map.of("kappa", 2.0));
    assertTrue(
        Operators.difference(
                assemble(mesh, Kernels.yukawa(2), layer, 1e-6),
                assemble(mesh, formula, layer, 1e-6))
            < 1e-6);
  }

  @Test
  void yukawaConvergesToItsClosedForm() {
    double previous = 0.02;
    for (int n : new int[] {512, 2048}) {
      Mesh mesh = Meshes.sphere(n);
      double error =
          Operators.rowSumError(
              mesh, assemble(mesh, Kernels.yukawa(2), Layer.SINGLE, 1e-5), (1 - Math.exp(-4)) / 4);
      assertTrue(error < previous / 3, n + ": " + error);
      previous = error;
    }
  }

  /**
   * A factor that varies keeps the Laplace part from being split off, so Sauter–Schwab does it all.
   */
  @ParameterizedTest
  @EnumSource
  void bothSingularQuadraturesAgree(Layer layer) {
    Mesh mesh = Meshes.cube(48);
    double[][] varying =
        assemble(mesh, Kernels.formula("(2 + x1^3)/(4*pi*r)", Map.of()), layer, 1e-7).toDense();
    double[][] laplace = assemble(mesh, Kernels.laplace(), layer, 1e-7).toDense();
    int checked = 0;
    for (int i = 0; i < laplace.length; i++) {
      if (mesh.normal(i).x > 0.9) {
        assertArrayEquals(
            Arrays.stream(laplace[i]).map(entry -> 3 * entry).toArray(), varying[i], 1e-7);
        checked++;
      }
    }
    assertEquals(8, checked);
  }

  /** Far from its rim, a plane's integral of f(r) is 2π ∫ r f(r) dr. */
  @ParameterizedTest
  @CsvSource({
    "exp(-r^2/0.01^2), 3.14159265358979e-4",
    "exp(-300*r)/r, 0.020943951023932",
    "exp(-100*r)/r^1.5, 1.11366559936634"
  })
  @Tag("long")
  void fastDecayAndBrokenExponentsAreIntegrated(String formula, double expected) {
    Mesh mesh = Meshes.cube(432);
    double[] sums =
        Operators.rowSums(assemble(mesh, Kernels.formula(formula, Map.of()), Layer.SINGLE, 1e-4));
    int inner = 2 * (3 * 6 + 3);
    assertEquals(1, sums[inner] / mesh.area(inner) / expected, 1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cos(25*r)/(4*pi*r)", "exp(-r^2/0.01)"})
  @Tag("long")
  void hardKernelsStillMeetTheTolerance(String formula) {
    Mesh mesh = Meshes.sphere(968);
    Kernel kernel = Kernels.formula(formula, Map.of());
    BlockChecks checks = Operators.checks(mesh, kernel, Layer.SINGLE, 1e-3, 12);
    assertTrue(checks.operatorError(assemble(mesh, kernel, Layer.SINGLE, 1e-3)) <= 1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1/r^2|too fast to integrate",
        "sqrt(1.5-r)|NaN at x = (",
        "log(x1)|NaN at x = (",
        "exp(-1e6*r)|dies out"
      })
  void anImpossibleKernelIsRefused(String formula, String expected) {
    String message =
        assertThrows(
                AssemblyException.class,
                () -> assemble(SMALL, Kernels.formula(formula, Map.of()), Layer.SINGLE, 1e-4))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }
}
