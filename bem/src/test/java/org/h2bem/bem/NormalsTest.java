package org.h2bem.bem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Meshes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernels that name the normals, against the built-in derivatives. */
class NormalsTest {
  private static final Tolerance EPS = Tolerance.of(1e-4);
  private static final String AT_Y = "((x1-y1)*ny1+(x2-y2)*ny2+(x3-y3)*ny3)";
  private static final String AT_X = AT_Y.replace("ny", "nx");

  private static Kernel formula(String text) {
    return Kernels.formula(text, Map.of());
  }

  private static Galerkin on(String name) {
    Mesh cube = Operators.mapped(Meshes.cube(432), p -> p.rotateAxis(1, 0.48, 0.6, 0.64));
    Space space =
        switch (name) {
          case "sphere" -> Space.constant(Meshes.sphere(1152));
          case "turned cube" -> Space.constant(cube);
          case "hats" -> Space.linear(Meshes.sphere(128));
          default -> Space.discontinuous(Bodies.spheroid(32), 2);
        };
    return Galerkin.on(space, space);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sphere", "turned cube", "hats", "curved"})
  void aTypedDoubleLayerIsTheBuiltInOne(String name) {
    Galerkin galerkin = on(name);
    assertEquals(
        0,
        Operators.worstBlock(
            galerkin.singleLayer(formula(AT_Y + "/(4*pi*r^3)"), EPS),
            galerkin.doubleLayer(Kernels.laplace(), Tolerance.of(1e-7))),
        1e-4);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"sphere", "curved"})
  void theNormalAtXGivesTheAdjointOfAWave(String name) {
    Galerkin galerkin = on(name);
    H2Matrix typed = galerkin.singleLayer(formula(AT_X + "*(2*i*r-1)*exp(2*i*r)/(4*pi*r^3)"), EPS);
    ComplexVector x =
        ComplexVector.of(new SplittableRandom(1).doubles(typed.rows(), -1, 1).toArray());
    ComplexVector exact =
        galerkin.adjointDoubleLayer(Kernels.acoustic(2), Tolerance.of(1e-5)).apply(x);
    double[] ones = Entries.filled(x.size(), 1);
    assertEquals(
        0,
        Entries.norm(Entries.minus(typed.apply(x), exact), ones),
        1e-4 * Entries.norm(exact, ones));
  }

  /** On the unit sphere, n(x)·n(y) is x·y. */
  @Test
  void aClassGetsBothNormals() {
    Kernel own =
        (pairs, out) -> {
          for (int i = 0; i < pairs.size(); i++) {
            out[i] = 0;
            for (int axis = 0; axis < 3; axis++) {
              out[i] += pairs.normalAtX(axis)[i] * pairs.normal(axis)[i] / pairs.distances()[i];
            }
          }
        };
    Space space = Space.discontinuous(Meshes.sphere(32), 1);
    assertEquals(
        0,
        Operators.difference(
            Galerkin.on(space, space).singleLayer(own, EPS),
            Galerkin.on(space, space).singleLayer(formula("(x1*y1+x2*y2+x3*y3)/r"), EPS)),
        1e-4);
  }

  @Test
  void itsPotentialCountsTheTurnsAroundAPoint() {
    Mesh mesh = Meshes.sphere(512);
    double[][] points =
        new Random(1)
            .doubles(600, -2, 2)
            .mapToObj(x -> new double[] {x, 0.3 * Math.sin(50 * x), 0.2})
            .toArray(double[][]::new);
    double[] ones = Entries.filled(512, 1);
    double[] values =
        Galerkin.on(mesh).potential(Layer.SINGLE, formula(AT_Y + "/(4*pi*r^3)"), ones, points, EPS);
    Arrays.stream(values).forEach(value -> assertEquals(value < -0.5 ? -1 : 0, value, 1e-4));
    assertTrue(Arrays.stream(values).anyMatch(value -> value < -0.5));
    assertTrue(
        assertThrows(
                AssemblyException.class,
                () -> Galerkin.on(mesh).potential(Layer.SINGLE, formula(AT_X), ones, points, EPS))
            .getMessage()
            .contains("normal at x"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ny1^2/r|not linear in the normal at y",
        "abs(nx3)/r|not linear in the normal at x",
        "ny1*ny2|not linear",
        "(x1-y1)*ny2/r^3|1/r^2.00",
        "nx1*ny1/r^3|1/r^3.00"
      })
  void otherUsesAreRefusedWithTheReason(String text, String reason) {
    String message =
        assertThrows(
                AssemblyException.class,
                () -> Galerkin.on(Meshes.sphere(32)).singleLayer(formula(text), EPS))
            .getMessage();
    assertTrue(message.contains(reason), message);
  }
}
