package org.h2bem.bem;

import static org.h2bem.bem.Operators.assemble;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.check.BlockChecks;
import org.h2bem.core.Blas;
import org.h2bem.core.Compute;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.joml.Vector3d;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaplaceTest {
  private static H2Matrix laplace(Mesh mesh, Layer layer, double eps) {
    return assemble(mesh, Kernels.laplace(), layer, eps);
  }

  @Test
  void theSphereConvergesToItsCapacityAndEigenvalues() {
    double[] previous = {1, 1, 1};
    for (int n : new int[] {128, 512, 2048}) {
      Mesh mesh = Meshes.sphere(n);
      H2Matrix g = laplace(mesh, Layer.SINGLE, 1e-6);
      double[] errors = {
        Operators.capacity(mesh, g) / (4 * Math.PI) - 1,
        3 * eigenvalue(mesh, g, p -> p.z) - 1,
        5 * eigenvalue(mesh, g, p -> p.x * p.y) - 1
      };
      for (int k = 0; k < errors.length; k++) {
        assertTrue(
            Math.abs(errors[k]) < Math.abs(previous[k]) / 3, n + ": " + Arrays.toString(errors));
      }
      previous = errors;
    }
  }

  private static double eigenvalue(Mesh mesh, H2Matrix g, ToDoubleFunction<Vector3d> harmonic) {
    double[] u = new double[mesh.triangleCount()];
    Arrays.setAll(
        u,
        i ->
            harmonic.applyAsDouble(
                mesh.vertex(mesh.corner(i, 0))
                    .add(mesh.vertex(mesh.corner(i, 1)))
                    .add(mesh.vertex(mesh.corner(i, 2)))
                    .normalize()));
    return Operators.dot(u, g.apply(u))
        / IntStream.range(0, u.length).mapToDouble(i -> u[i] * u[i] * mesh.area(i)).sum();
  }

  @Test
  void theCubeConvergesToItsCapacity() {
    double previous = 0.02;
    for (int n : new int[] {192, 768, 3072}) {
      double error =
          1
              - Operators.capacity(Meshes.cube(n), laplace(Meshes.cube(n), Layer.SINGLE, 1e-6))
                  / (8 * Math.PI * 0.6606781);
      assertTrue(error > 0 && error < previous / 2, n + ": " + error);
      previous = error;
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-9})
  void rowsOfTheDoubleLayerSumToMinusHalfTheArea(double eps) {
    for (Mesh mesh : List.of(Meshes.cube(768), Meshes.sphere(800))) {
      assertTrue(Operators.rowSumError(mesh, laplace(mesh, Layer.DOUBLE, eps), -0.5) < eps);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SINGLE, 1e-2",
    "SINGLE, 1e-4",
    "SINGLE, 1e-7",
    "DOUBLE, 1e-2",
    "DOUBLE, 1e-4",
    "DOUBLE, 1e-7"
  })
  @Tag("long")
  void blocksMatchTheirDenseCounterparts(Layer layer, double eps) {
    for (Mesh mesh : List.of(Meshes.cube(3072), Meshes.sphere(2592))) {
      BlockChecks checks = Operators.checks(mesh, Kernels.laplace(), layer, eps, 40);
      assertTrue(checks.quadratureError() <= 0.2 * eps);
      assertTrue(checks.crossError() <= 0.5 * eps);
      assertTrue(checks.operatorError(laplace(mesh, layer, eps)) <= eps);
    }
  }

  @Test
  @Tag("long")
  void productsKeepTheContract() {
    Mesh cube = Meshes.cube(1200);
    H2Matrix g = laplace(cube, Layer.SINGLE, 1e-6);
    H2Matrix k = laplace(cube, Layer.DOUBLE, 1e-6);
    for (double eps : new double[] {1e-2, 1e-4, 1e-6, 1e-8, 1e-10}) {
      Operators.assertContract(g, g, eps);
      Operators.assertContract(k, k, eps);
      Operators.assertContract(g, k, eps);
    }
  }

  @Test
  @Tag("long")
  void scaleAndPositionDoNotMatter() {
    Mesh mesh = Operators.mapped(Meshes.cube(972), p -> p.rotateAxis(0.7, 0.6, 0.8, 0));
    for (Layer layer : Layer.values()) {
      double norm = Operators.frobenius(laplace(mesh, layer, 1e-5));
      H2Matrix small = laplace(Operators.mapped(mesh, p -> p.mul(1e-6)), layer, 1e-5);
      H2Matrix far = laplace(Operators.mapped(mesh, p -> p.add(3e6, -2e6, 1e6)), layer, 1e-5);
      assertEquals(
          1, Operators.frobenius(small) / norm * (layer == Layer.SINGLE ? 1e18 : 1e12), 1e-5);
      assertEquals(1, Operators.frobenius(far) / norm, 1e-5);
      Operators.assertContract(small, small, 1e-5);
      Operators.assertContract(far, far, 1e-5);
    }
  }

  @Test
  @Tag("long")
  void assemblyDoesNotDependOnTheThreads() {
    Function<Integer, double[][]> on =
        threads ->
            Galerkin.on(Meshes.cube(2352))
                .with(Compute.of(Blas.AUTO, threads))
                .doubleLayer(Kernels.laplace(), Tolerance.of(1e-4))
                .toDense();
    assertArrayEquals(on.apply(1), on.apply(2));
  }
}
