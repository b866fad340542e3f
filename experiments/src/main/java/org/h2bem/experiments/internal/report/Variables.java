package org.h2bem.experiments.internal.report;

import static java.util.Map.entry;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.study.Settings;
import org.h2bem.experiments.internal.study.Task;

/** The variables that some cases have, by their keys. */
public final class Variables {
  /** The time of what the task is about. */
  static final Variable SECONDS =
      Variable.figure(
          "seconds",
          "time",
          "s",
          entry -> entry.settings().task().seconds(entry.result().measured()));

  /** The first of the errors that a case has. */
  static final Variable ERROR =
      Variable.figure(
          "error",
          "relative error",
          "",
          entry ->
              Stream.concat(
                      entry
                          .settings()
                          .task()
                          .convergent(entry.result().measured())
                          .map(Task.Column::key)
                          .filter(key -> key.endsWith("error"))
                          .stream(),
                      Stream.of(
                          "rel_error",
                          "estimated_error",
                          "factor_error",
                          "max_step_error",
                          entry.has("iterations") ? "" : "assembly_error"))
                  .filter(entry::has)
                  .mapToDouble(entry::figure)
                  .findFirst()
                  .orElse(Double.NaN));

  /** The words for the stems of the figures' keys. */
  private static final Map<String, String> WORDS =
      Map.ofEntries(
          entry("product", "product"),
          entry("row", "product and row basis"),
          entry("col", "column basis and couplings"),
          entry("factor", "factorisation"),
          entry("solve", "iteration"),
          entry("apply", "product with a vector"),
          entry("trees", "basis trees and accumulators"),
          entry("couplings", "coupling matrices"),
          entry("nearfield", "near field"),
          entry("factor_memory", "first factor"),
          entry("factorization", "factorisation"),
          entry("fastest", "fastest turn"),
          entry("slowest", "slowest turn"),
          entry("memory_mb", "storage"),
          entry("flops", "operations"),
          entry("rel_error", "error of the whole matrix"),
          entry("max_block_error", "error of the worst block"),
          entry("max_step_error", "error of the worst step"),
          entry("assembly_error", "error of the assembly"),
          entry("factor_error", "error of the factorisation"),
          entry("max_rank", "largest rank"));

  private final Map<String, Variable> byKey = new LinkedHashMap<>();

  private Variables(List<Settings> cases, Stream<String> measured) {
    Arrays.stream(Facet.values()).map(Variable::setting).forEach(this::add);
    add(SECONDS);
    add(ERROR);
    Stream.concat(
            cases.stream()
                .flatMap(settings -> settings.task().columns().stream())
                .map(Task.Column::key),
            measured)
        .map(Variables::figure)
        .forEach(this::add);
    cases.stream()
        .flatMap(settings -> settings.params().keySet().stream())
        .map(Variable::parameter)
        .forEach(
            parameter -> {
              add(parameter);
              byKey.putIfAbsent("params." + parameter.key(), parameter);
            });
  }

  static Variables of(List<Entry> entries) {
    return new Variables(
        entries.stream().map(Entry::settings).toList(),
        entries.stream()
            .filter(entry -> entry.result().succeeded())
            .flatMap(entry -> entry.result().measured().keySet().stream().filter(entry::has)));
  }

  /** Refuses the keys that cases with these settings will not have. */
  public static Consumer<String> check(List<Settings> cases) {
    return new Variables(cases, Stream.of("fastest_seconds", "slowest_seconds"))::get;
  }

  private void add(Variable variable) {
    byKey.putIfAbsent(variable.key(), variable);
  }

  /** A stored figure; the end of its key tells its unit. */
  static Variable figure(String key) {
    String end = key.substring(key.lastIndexOf('_') + 1);
    String what =
        Map.of("seconds", "time", "mb", "storage", "flops", "operations").getOrDefault(end, "");
    String words =
        WORDS.getOrDefault(
            key,
            what.isEmpty() || end.equals(key) ? key.replace('_', ' ') : what + ", " + stem(key));
    return Variable.figure(
        key,
        words,
        end.equals("seconds") ? "s" : end.equals("mb") ? "MB" : "",
        entry -> entry.result().figure(key).orElse(Double.NaN));
  }

  /** The words for a key without its unit. */
  static String stem(String key) {
    String stem = key.substring(0, key.lastIndexOf('_'));
    return WORDS.getOrDefault(stem, stem.replace('_', ' '));
  }

  /** By a key as it is typed. */
  Variable get(String typed) {
    Variable found =
        byKey.getOrDefault(
            typed.strip(), byKey.get(typed.strip().toLowerCase(Locale.ROOT).replace('-', '_')));
    if (found == null) {
      throw new IllegalArgumentException(
          "'"
              + typed
              + "' is no setting, parameter or figure here; there are "
              + byKey.keySet().stream()
                  .filter(key -> !key.startsWith("params."))
                  .sorted()
                  .collect(Collectors.joining(", ")));
    }
    return found;
  }

  /** The settings and parameters that tell some cases apart. */
  static List<Variable> varying(List<Entry> entries) {
    return Facet.varying(entries).stream()
        .filter(facet -> facet != Facet.REPEAT)
        .flatMap(
            facet ->
                facet != Facet.PARAMS
                    ? Stream.of(Variable.setting(facet))
                    : entries.stream()
                        .flatMap(entry -> entry.settings().params().keySet().stream())
                        .distinct()
                        .sorted()
                        .map(Variable::parameter)
                        .filter(
                            parameter ->
                                entries.stream().map(parameter.text()).distinct().count() > 1))
        .toList();
  }

  /**
   * The numeric settings that take several values while all else stays; n comes first, and ε next.
   */
  static List<Variable> swept(List<Entry> entries) {
    return varying(entries).stream()
        .filter(
            variable ->
                variable.isNumeric(entries)
                    && !variable.key().endsWith("hash")
                    && Groups.of(entries, List.of(variable)).byName().values().stream()
                        .anyMatch(
                            group -> group.stream().map(variable.text()).distinct().count() > 1))
        .sorted(Comparator.comparingInt(variable -> -List.of("eps", "n").indexOf(variable.key())))
        .toList();
  }
}
