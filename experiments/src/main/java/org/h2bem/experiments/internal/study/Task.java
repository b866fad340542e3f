package org.h2bem.experiments.internal.study;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A kind of work. The runner, the store and the report know nothing else about it. */
public interface Task {
  /** A figure as a column of the tables. Without a title, only the CSV has it. */
  record Column(String key, String title, String pattern) {}

  /**
   * What a case needs beyond its mesh and kernels: the keys of further parameters, and its files'
   * hash.
   */
  record Input(Set<String> parameters, String hash) {
    public static final Input NONE = new Input(Set.of(), "");
  }

  /**
   * A finished case.
   *
   * @param figures what was measured
   * @param blocks as in {@link Result}, if they were checked
   * @param broken the cause, if a check has failed
   * @param files writes the result itself
   * @param pictures draws the blocks of its matrices
   * @param timing null if a study times the case again only when asked, and then runs all of it
   */
  record Outcome(
      JsonObject figures,
      @Nullable List<double[]> blocks,
      Optional<String> broken,
      Export files,
      @Nullable Timing timing,
      Export pictures) {
    public Outcome(
        JsonObject figures,
        @Nullable List<double[]> blocks,
        Optional<String> broken,
        Export files) {
      this(figures, blocks, broken, files, null, folder -> {});
    }
  }

  /**
   * Work that a study repeats for its time.
   *
   * @param bytes the storage that it keeps alive
   */
  record Timing(long bytes, Turn turn) {}

  /** Does the work once more, and returns the figures that this changes. */
  interface Turn {
    JsonObject take() throws IOException;
  }

  /** Writes results into a folder. */
  interface Export {
    void into(Path folder) throws IOException;
  }

  String name();

  /** Its keys beyond the common ones. */
  Set<Key> keys();

  /** The kernel unless one is given. */
  default String kernel() {
    return "laplace";
  }

  /**
   * Refuses a case that does not suit it, before any work. The case still has all given parameters.
   */
  Input check(Case job) throws IOException;

  /** The work in a few words. */
  String describe(Settings settings);

  /** The heap that it needs, in multiples of the {@link MemoryEstimate}'s parts. */
  double bytes(MemoryEstimate estimate, Settings settings);

  /** Runs small work of the same kind, so that the JIT compiler has finished with it. */
  void warmUp(Settings settings);

  Outcome run(Case job, Session session) throws IOException;

  /** The figures for tables, in order. */
  List<Column> columns();

  /** The figures that are the seconds of its phases, each with the phase's name as title. */
  List<Column> phases();

  /** The same, as finely as some figures allow. */
  default List<Column> phases(JsonObject figures) {
    return phases();
  }

  /** The time of what the task is about. */
  default double seconds(JsonObject figures) {
    return phases().stream()
        .filter(phase -> figures.has(phase.key()))
        .mapToDouble(phase -> figures.get(phase.key()).getAsDouble())
        .sum();
  }

  /** The figure that tends to a limit under refinement, if there is one. */
  default Optional<Column> convergent(JsonObject figures) {
    return Optional.empty();
  }

  /** The result for people. */
  List<String> lines(JsonObject figures);
}
