package org.h2bem.core;

import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a product's tolerance ε bounds. */
public final class ErrorControl {
  /** ‖(XY − Z)|b‖₂ ≤ ε ‖(XY)|b‖₂ for every leaf block b. */
  public static final ErrorControl BLOCK = new ErrorControl(0);

  /** ‖XY − Z‖₂ ≤ ε ‖XY‖₂, which is measured. Small blocks may lose all their digits. */
  public static final ErrorControl MATRIX = new ErrorControl(-1);

  /** The largest rank, if it is positive. */
  private final int rank;

  private ErrorControl(int rank) {
    this.rank = rank;
  }

  /** No cluster has a rank above this, whatever the error. */
  public static ErrorControl rank(int most) {
    if (most < 1) {
      throw new IllegalArgumentException("the rank must be 1 or more; got " + most);
    }
    return new ErrorControl(most);
  }

  /** From {@code block}, {@code matrix} or {@code rank:K}. */
  public static ErrorControl parse(String text) {
    String name = text.replaceAll("\\s", "").toLowerCase(Locale.ROOT);
    if (name.matches("rank:\\d{1,6}")) {
      return rank(Integer.parseInt(name.substring("rank:".length())));
    }
    return Stream.of(BLOCK, MATRIX)
        .filter(control -> control.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the control is block, matrix or rank:K, as in rank:8; got '" + text + "'"));
  }

  /** The limit, in real columns. */
  int maxRank(int width) {
    return rank > 0 ? width * rank : Integer.MAX_VALUE;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ErrorControl control && control.rank == rank;
  }

  @Override
  public int hashCode() {
    return rank;
  }

  @Override
  public String toString() {
    return rank > 0 ? "rank:" + rank : rank == 0 ? "block" : "matrix";
  }
}
