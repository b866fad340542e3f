package org.h2bem.experiments.internal.input;

import java.util.List;
import java.util.Locale;

/** The constants of an enum as users type them: BASIS_TREE is basis-tree, in any letter case. */
public final class Choices {
  private Choices() {}

  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> E parse(Class<E> type, String text) {
    List<E> constants = List.of(type.getEnumConstants());
    return constants.stream()
        .filter(constant -> name(constant).equalsIgnoreCase(text.strip().replace('_', '-')))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "'"
                        + text
                        + "' is not one of "
                        + String.join(", ", constants.stream().map(Choices::name).toList())));
  }
}
