package org.h2bem.experiments.internal.report;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.core.ProductMethod;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Settings;

/** A way in which results can differ. Tables and legends name only those in which they do. */
enum Facet {
  RUN(""),
  STUDY(""),
  LABEL(""),
  TASK(""),
  EXPRESSION(""),
  MESH(""),
  POINTS("points "),
  DIAGONAL("diagonal "),
  JOIN(""),
  MESH_HASH("mesh "),
  KERNEL(""),
  KERNEL_HASH("kernel "),
  PARAMS(""),
  LAYER(""),
  RIGHT("times "),
  DATA("data "),
  EXACT("exact "),
  EXTERIOR("exterior "),
  DIRECTION("direction "),
  AT("at "),
  UNIT("unit "),
  LOAD(""),
  DATA_ORDER("order "),
  HARD("hard "),
  ADMITTANCE("admittance "),
  DIRICHLET("values "),
  NEUMANN("derivatives "),
  DIELECTRIC(""),
  SPACE(""),
  DEGREE("degree "),
  MAP("map "),
  FLOATING("floating "),
  APPLIED("applied "),
  INCIDENT("incident "),
  MEDIUM(""),
  ROBIN("robin "),
  PLANE("plane "),
  GRADIENT("gradient "),
  ACCURACY("accuracy "),
  MAX_N("max n "),
  NO_REPAIR("no repair "),
  RESIDUAL("residual "),
  FACTOR_EPS("factor eps "),
  METHOD(""),
  CONTROL("control "),
  EPS("eps "),
  ASSEMBLY_EPS("assembly eps "),
  ETA("eta "),
  LEAF_SIZE("leaf "),
  BLAS("blas "),
  THREADS("threads "),
  VERIFY("verify "),
  SEED("seed "),
  N("n = "),
  REPEAT("repeat ");

  private final String prefix;

  Facet(String prefix) {
    this.prefix = prefix;
  }

  /**
   * The value; empty where it follows from others. A generated mesh goes by its shape, as n gives
   * its size.
   */
  String of(Entry entry) {
    Settings s = entry.settings();
    return switch (this) {
      case RUN -> entry.run();
      case MESH -> s.text(Key.MESH).replaceFirst("^(sphere|cube):\\d+$", "$1");
      case POINTS -> s.text(Key.POINTS).replaceFirst("^(circle|square|sphere|box):\\d+", "$1");
      case MESH_HASH -> entry.result().meshHash().substring(0, 8);
      case KERNEL_HASH -> entry.result().kernelHash().substring(0, 8);
      case PARAMS ->
          s.params().entrySet().stream()
              .map(p -> p.getKey() + "=" + number(p.getValue()))
              .collect(Collectors.joining(" "));
      case RIGHT ->
          !s.has(Key.RIGHT_KERNEL)
                  || (s.text(Key.KERNEL).equals(s.text(Key.RIGHT_KERNEL))
                      && s.text(Key.LAYER).equals(s.text(Key.RIGHT_LAYER)))
              ? ""
              : s.text(Key.RIGHT_KERNEL) + " " + s.text(Key.RIGHT_LAYER);
      case EPS -> number(s.number(Key.EPS));
      case LAYER -> s.has(Key.LAYER) && !s.has(Key.POINTS) ? s.text(Key.LAYER) : "";
      case CONTROL ->
          s.task().keys().contains(Key.CONTROL)
                  && s.choice(Key.METHOD, ProductMethod.class).isAdaptive()
              ? s.text(Key.CONTROL)
              : "";
      case ETA -> number(s.number(Key.ETA));
      case ASSEMBLY_EPS ->
          s.number(Key.ASSEMBLY_EPS) == s.number(Key.EPS) ? "" : number(s.number(Key.ASSEMBLY_EPS));
      case N -> Integer.toString(entry.result().n());
      default -> s.has(Key.valueOf(name())) ? s.text(Key.valueOf(name())) : "";
    };
  }

  static String number(double value) {
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 0.1 && Math.abs(value) < 1e6);
    return plain
        ? exact.toPlainString()
        : String.format(Locale.ROOT, "%." + (exact.precision() - 1) + "e", exact)
            .replaceFirst("e\\+?(-?)0?", "e$1");
  }

  String key() {
    return this == RESIDUAL ? "residual_goal" : name().toLowerCase(Locale.ROOT);
  }

  /**
   * The facets that tell these entries apart. A hash counts only if a file changed under its name.
   */
  static List<Facet> varying(List<Entry> entries) {
    return Arrays.stream(values())
        .filter(
            facet ->
                switch (facet) {
                  case MESH_HASH ->
                      differs(
                          entries,
                          facet,
                          e ->
                              Stream.of(Key.MESH, Key.POINTS, Key.REFINE, Key.MAP, Key.UNIT)
                                      .map(e.settings()::text)
                                      .toList()
                                  + (e.settings().has(Key.MAP) ? PARAMS.of(e) : ""));
                  case KERNEL_HASH ->
                      differs(entries, facet, e -> describe(e, List.of(KERNEL, PARAMS, RIGHT)));
                  case CONTROL -> differs(entries, facet, e -> describe(e, List.of(TASK, METHOD)));
                  default -> differs(entries, facet, e -> "");
                })
        .toList();
  }

  private static boolean differs(List<Entry> entries, Facet facet, Function<Entry, String> within) {
    return entries.stream()
        .collect(Collectors.groupingBy(within, Collectors.mapping(facet::of, Collectors.toSet())))
        .values()
        .stream()
        .anyMatch(values -> values.size() > 1);
  }

  static String describe(Entry entry, List<Facet> facets) {
    return facets.stream()
        .filter(facet -> !facet.of(entry).isEmpty())
        .map(facet -> facet.prefix + facet.of(entry) + (facet == LAYER ? " layer" : ""))
        .collect(Collectors.joining(", "));
  }

  /** By each facet in turn, numbers as numbers; tolerances from loose to tight. */
  static Comparator<Entry> order() {
    Comparator<Entry> order = Comparator.comparing(RUN::of).thenComparing(Entry::tableTitle);
    for (Facet facet : values()) {
      order =
          switch (facet) {
            case MESH_HASH, KERNEL_HASH -> order;
            case PARAMS ->
                order.thenComparing(
                    e -> e.settings().params().values().stream().mapToDouble(v -> v).toArray(),
                    Arrays::compare);
            case EPS -> order.thenComparingDouble(e -> -e.settings().number(Key.EPS));
            case ETA, LEAF_SIZE, THREADS, SEED, REPEAT ->
                order.thenComparingDouble(e -> e.settings().number(Key.valueOf(facet.name())));
            case N -> order.thenComparingInt(e -> e.result().n());
            default -> order.thenComparing(facet::of);
          };
    }
    return order;
  }
}
