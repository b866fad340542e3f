package org.h2bem.mesh;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The unit of a mesh's coordinates. */
public enum LengthUnit {
  /** Kilometres. */
  KM(1e3),
  /** Metres. */
  M(1),
  /** Centimetres. */
  CM(1e-2),
  /** Millimetres. */
  MM(1e-3),
  /** Micrometres. */
  UM(1e-6),
  /** Nanometres. */
  NM(1e-9),
  /** Feet. */
  FT(0.3048),
  /** Inches. */
  IN(0.0254),
  /** Thousandths of an inch. */
  MIL(2.54e-5);

  private final double metres;

  LengthUnit(double metres) {
    this.metres = metres;
  }

  /** The length of one unit in metres. */
  public double metres() {
    return metres;
  }

  /**
   * The unit with a symbol such as "mm", in any letter case.
   *
   * @throws IllegalArgumentException with the known symbols, if this is none of them
   */
  public static LengthUnit parse(String symbol) {
    String plain = symbol.strip().replaceAll("[\u00b5\u03bc]", "u");
    return Arrays.stream(values())
        .filter(unit -> unit.name().equalsIgnoreCase(plain))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the unit '"
                        + symbol
                        + "' is not one of "
                        + Arrays.stream(values())
                            .map(LengthUnit::toString)
                            .collect(Collectors.joining(", "))));
  }

  /** The unit of so many metres, if there is one. */
  public static Optional<LengthUnit> ofMetres(double length) {
    return Arrays.stream(values())
        .filter(unit -> Math.abs(length / unit.metres - 1) < 1e-6)
        .findFirst();
  }

  /** The symbol. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
