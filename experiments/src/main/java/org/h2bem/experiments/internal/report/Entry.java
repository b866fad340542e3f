package org.h2bem.experiments.internal.report;

import org.h2bem.experiments.internal.study.Figures;
import org.h2bem.experiments.internal.study.Result;
import org.h2bem.experiments.internal.study.Settings;

/** A result, and the name of the run that it comes from. */
public record Entry(String run, Result result) {
  Settings settings() {
    return result.settings();
  }

  Figures figures() {
    return result.measured();
  }

  /** Microseconds for each unknown. */
  double perUnknown(double seconds) {
    return 1e6 * seconds / result.n();
  }
}
