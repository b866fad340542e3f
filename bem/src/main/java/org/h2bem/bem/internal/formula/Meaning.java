package org.h2bem.bem.internal.formula;

import java.util.List;

/**
 * What the {@link Parser} makes of each construct. A method refuses one with an {@link
 * IllegalArgumentException}, to which the parser adds the place.
 *
 * @param <T> the result for an expression
 */
public interface Meaning<T> {
  T number(double value);

  /** A number such as 0.1i. */
  T imaginary(double value);

  T name(String name);

  /** One of + − * / ^. */
  T binary(char operator, T left, T right);

  T call(String function, List<T> arguments);

  /** [a, b, …]. */
  T list(List<T> items);

  /** a′. */
  T transposed(T value);

  /** Is shown each finished operation with its text. */
  default T written(T value, String text) {
    return value;
  }
}
