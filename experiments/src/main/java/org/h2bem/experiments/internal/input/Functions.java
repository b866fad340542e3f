package org.h2bem.experiments.internal.input;

import java.util.List;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.mesh.Mesh;

/** The spaces that a user can name. */
public enum Functions {
  CONSTANT,
  LINEAR;

  /** The hypersingular operator always takes linear functions. */
  public Galerkin on(Galerkin galerkin, Mesh mesh, Operator... operators) {
    Space space =
        this == LINEAR || List.of(operators).contains(Operator.HYPERSINGULAR)
            ? Space.linear(mesh)
            : Space.constant(mesh);
    return galerkin.between(space, space);
  }
}
