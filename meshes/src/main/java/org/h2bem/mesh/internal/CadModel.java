package org.h2bem.mesh.internal;

import java.util.function.UnaryOperator;
import org.h2bem.mesh.Mesh;

/** A true surface, which can be meshed to any accuracy. */
@FunctionalInterface
public interface CadModel {
  /** Curved triangles, with their mean distance from the true surface over the body's size. */
  record Meshed(Mesh mesh, double error) {}

  /** Few triangles of a high order, with at most this error if that can be reached. */
  Meshed within(double error);

  /** A changed mesh, whose model makes the same change to each mesh of the source's model. */
  static Mesh following(Mesh source, Mesh changed, UnaryOperator<Mesh> change) {
    CadModel model = source.provenance().model();
    return model == null
        ? changed
        : changed.with(
            changed
                .provenance()
                .from(
                    error -> {
                      Meshed before = model.within(error);
                      return new Meshed(change.apply(before.mesh()), before.error());
                    }));
  }
}
