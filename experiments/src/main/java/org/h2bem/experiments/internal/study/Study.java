package org.h2bem.experiments.internal.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.SafeFiles;

/** The cases of an experiment file: the cross product of its lists, all checked before any runs. */
public final class Study {
  private static final int MAX_CASES = 10_000;
  private static final Set<Key> SINGLE =
      Set.of(Key.STUDY, Key.LABEL, Key.VERIFY, Key.SEED, Key.REPEATS);

  /** The keys that vary fastest, so that cases with the same operators follow one another. */
  private static final List<Key> LAST = List.of(Key.ASSEMBLY_EPS, Key.EPS, Key.METHOD, Key.CONTROL);

  private final StudyFile file;
  private final Map<Key, List<Value>> overrides;

  private record Choice(Map<Key, Value> settings, Map<String, Value> parameters) {}

  private Study(StudyFile file, Map<Key, List<Value>> overrides) {
    this.file = file;
    this.overrides = overrides;
  }

  /** Files that the study names are found from its own folder. */
  public static List<Case> read(Path file, Console console) throws IOException {
    return new Study(new StudyFile(file.toString(), SafeFiles.readText(file)), Map.of())
        .cases(new CaseBuilder(folderOf(file), console));
  }

  /**
   * What the file asks of its report. {@code known} refuses the keys that its cases do not have.
   */
  public static Layout layout(Path file, Consumer<String> known) throws IOException {
    return LayoutReader.read(new StudyFile(file.toString(), SafeFiles.readText(file)), known);
  }

  public static Path folderOf(Path file) {
    return Objects.requireNonNullElse(file.getParent(), Path.of(""));
  }

  /** A study that ships with h2bem, with some keys set by the command line. */
  public static List<Case> builtIn(String name, Map<Key, List<Value>> overrides, Console console)
      throws IOException {
    try (InputStream in = requireNonNull(Study.class.getResourceAsStream("/" + name + ".toml"))) {
      return new Study(
              new StudyFile(name + ".toml", new String(in.readAllBytes(), StandardCharsets.UTF_8)),
              overrides)
          .cases(new CaseBuilder(Path.of(""), console));
    }
  }

  private List<Case> cases(CaseBuilder builder) {
    if (file.values(Key.MESH).isEmpty()
        && file.values(Key.LOAD).isEmpty()
        && file.values(Key.POINTS).isEmpty()) {
      throw new IllegalArgumentException(
          file.name() + ", line 1: the key mesh is missing, as in mesh = [\"sphere:2048\"]");
    }
    List<Choice> choices = List.of(new Choice(Map.of(Key.STUDY, new Value("", stem())), Map.of()));
    for (Key key :
        Arrays.stream(Key.values()).sorted(Comparator.comparingInt(LAST::indexOf)).toList()) {
      choices = cross(choices, values(key), (choice, value) -> choice.settings.put(key, value));
      for (String name : key == Key.KERNEL ? file.parameters().keySet() : Set.<String>of()) {
        choices =
            cross(
                choices,
                requireNonNull(file.parameters().get(name)),
                (choice, value) -> choice.parameters.put(name, value));
      }
    }
    // A key or parameter that a case does not use makes no new one.
    Map<String, Case> cases = new LinkedHashMap<>();
    choices.stream()
        .map(choice -> builder.build(choice.settings, choice.parameters))
        .forEach(job -> cases.putIfAbsent(job.id(), job));
    builder.requireUsed(choices.get(0).settings, choices.get(0).parameters);
    return List.copyOf(cases.values());
  }

  private List<Value> values(Key key) {
    List<Value> override = overrides.getOrDefault(key, List.of());
    List<Value> values = override.isEmpty() ? file.values(key) : override;
    if (values.size() > 1 && SINGLE.contains(key)) {
      throw new IllegalArgumentException(values.get(1).place() + ": takes one value, not a list");
    }
    return values;
  }

  private static List<Choice> cross(
      List<Choice> choices, List<Value> values, BiConsumer<Choice, Value> set) {
    if ((long) choices.size() * values.size() > MAX_CASES) {
      throw new IllegalArgumentException(
          values.get(0).place() + ": the study has more than " + MAX_CASES + " cases");
    }
    List<Choice> extended = new ArrayList<>();
    for (Choice choice : choices) {
      for (Value value : values) {
        Choice longer =
            new Choice(new TreeMap<>(choice.settings), new TreeMap<>(choice.parameters));
        set.accept(longer, value);
        extended.add(longer);
      }
    }
    return values.isEmpty() ? choices : extended;
  }

  private String stem() {
    return safeName(
        requireNonNull(Path.of(file.name()).getFileName())
            .toString()
            .replaceFirst("\\.[^.]*$", ""));
  }

  /** A name that is safe as a file name and in LaTeX's input command. */
  public static String safeName(String name) {
    String safe = name.replaceAll("[^A-Za-z0-9_-]", "_");
    return safe.isEmpty() ? "study" : safe.substring(0, Math.min(60, safe.length()));
  }
}
