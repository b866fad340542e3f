package org.h2bem.bem.internal.formula;

import java.util.Set;
import org.h2bem.bem.internal.kernel.ListBatch;
import org.jspecify.annotations.Nullable;

/** A number or a vector at each point of space, or of a surface with its normal. */
public interface PointFunction {
  /** The keys of the parameters that it uses. */
  Set<String> parameters();

  int dimension();

  boolean isComplex();

  boolean usesNormal();

  /** Each real component, or its normal derivative, at the points y of a batch. */
  double[][] evaluate(ListBatch points, boolean derivative);

  /** What finds its jumps and peaks; null if it can only be sampled. */
  default @Nullable Terrain terrain() {
    return null;
  }
}
