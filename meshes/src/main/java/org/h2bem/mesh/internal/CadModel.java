package org.h2bem.mesh.internal;

import org.h2bem.mesh.Mesh;

/** A true surface, which can be meshed to any accuracy. */
@FunctionalInterface
public interface CadModel {
  /** Curved triangles, with their mean distance from the true surface over the body's size. */
  record Meshed(Mesh mesh, double error) {}

  /** Few triangles of a high order, with at most this error if that can be reached. */
  Meshed within(double error);
}
