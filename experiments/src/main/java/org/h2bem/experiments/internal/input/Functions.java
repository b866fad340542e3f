package org.h2bem.experiments.internal.input;

import java.util.Arrays;
import java.util.List;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.mesh.Mesh;

/** The spaces that a user can name. */
public enum Functions {
  CONSTANT,
  LINEAR;

  public static int checkedDegree(int degree) {
    if (degree < 0 || degree > Space.MAX_DEGREE) {
      throw new IllegalArgumentException(
          "the degree must be from 0 to " + Space.MAX_DEGREE + "; got " + degree);
    }
    return degree;
  }

  /**
   * The hypersingular operator always takes continuous functions, and Maxwell's take Raviart–Thomas
   * fields.
   *
   * @param degree that of densities on the curved surface; negative for the flat triangles
   */
  public Space on(Mesh mesh, int degree, Operator... operators) {
    if (Arrays.stream(operators).anyMatch(Operator::isMaxwell)) {
      return degree < 0 ? Space.edges(mesh) : Space.raviartThomas(mesh, degree);
    }
    if (isContinuous(operators)) {
      return degree < 0 ? Space.linear(mesh) : Space.continuous(mesh, degree + 1);
    }
    return degree < 0 ? Space.constant(mesh) : Space.discontinuous(mesh, degree);
  }

  private boolean isContinuous(Operator... operators) {
    return this == LINEAR || List.of(operators).contains(Operator.HYPERSINGULAR);
  }

  /**
   * The functions of each triangle for a degree. Continuous ones of one degree more are about as
   * many.
   */
  public static int count(int degree) {
    return degree < 0 ? 1 : (degree + 1) * (degree + 2) / 2;
  }
}
