package org.h2bem.experiments.internal.report;

import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Result;
import org.h2bem.experiments.internal.study.Settings;

/** A result, and the name of the run that it comes from. */
public record Entry(String run, Result result) {
  Settings settings() {
    return new Settings(result.settings());
  }

  boolean has(String figure) {
    return result.figure(figure).isPresent();
  }

  double figure(String key) {
    return result.figure(key).orElseThrow();
  }

  /** A figure for each unknown. */
  double perUnknown(String key) {
    return figure(key) / Math.max(1, result.n());
  }

  /** Table 1 or Table 2 for a row of the paper's own studies, and otherwise the study's name. */
  String tableTitle() {
    String study = settings().text(Key.STUDY);
    return PaperFigures.of(settings())
        .filter(row -> row.table().study().equals(study))
        .map(row -> row.table().title())
        .orElse(study);
  }
}
