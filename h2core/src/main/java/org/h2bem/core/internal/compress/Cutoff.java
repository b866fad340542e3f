package org.h2bem.core.internal.compress;

import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.PivotedQr;

/**
 * What one truncation of a block G may lose: max(relative · ‖G‖₂, absolute).
 *
 * @param relative the share of the norm
 * @param absolute the floor
 */
public record Cutoff(double relative, double absolute) {
  public static Cutoff relative(double share) {
    return new Cutoff(share, 0);
  }

  public Cutoff times(double factor) {
    return new Cutoff(factor * relative, factor * absolute);
  }

  /** Truncates a padded matrix, which is overwritten. */
  public PivotedQr qr(Dense dense, Matrix work) {
    return PivotedQr.of(dense, work, relative, absolute);
  }
}
