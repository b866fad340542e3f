package org.h2bem.core;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Anything that can be applied to vectors. The methods here join operators without forming a
 * matrix; they throw an {@link IllegalArgumentException} for sizes that do not fit.
 */
public interface LinearOperator {
  /** The length of an image. */
  int rows();

  /** The length of a vector. */
  int columns();

  /** Whether the image of a real vector may be complex. */
  boolean isComplex();

  /** The images of several vectors. */
  ComplexVector[] apply(ComplexVector[] vectors);

  /** The operator that a function of one vector is. */
  static LinearOperator of(
      int rows, int columns, boolean complex, UnaryOperator<ComplexVector> map) {
    return new JoinedOperator(
        rows,
        columns,
        complex,
        vectors -> Arrays.stream(vectors).map(map).toArray(ComplexVector[]::new));
  }

  /** (real + i · imag) times an operator. */
  static LinearOperator multiple(double real, double imag, LinearOperator a) {
    return JoinedOperator.multiple(real, imag, a);
  }

  /** A + B + …. */
  static LinearOperator sum(LinearOperator... terms) {
    return JoinedOperator.sum(List.of(terms));
  }

  /** A B …, of which the last is applied first. */
  static LinearOperator product(LinearOperator... factors) {
    return JoinedOperator.product(List.of(factors));
  }

  /** Blocks, row by row. Null stands for zero; each row and each column needs one that is not. */
  static LinearOperator blocks(@Nullable LinearOperator[][] blocks) {
    return JoinedOperator.blocks(blocks);
  }
}
