package org.h2bem.experiments.internal.cli;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.input.Choices;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Escapes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.Jvm;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.experiments.internal.study.Case;
import org.h2bem.experiments.internal.study.CaseBuilder;
import org.h2bem.experiments.internal.study.Key;
import org.h2bem.experiments.internal.study.Machine;
import org.h2bem.experiments.internal.study.MemoryEstimate;
import org.h2bem.experiments.internal.study.Session;
import org.h2bem.experiments.internal.study.Task;
import org.h2bem.experiments.internal.study.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** A command that runs one case. An option with the name of a {@link Key} is that setting. */
@SuppressWarnings("unused") // the settings are read through picocli's model
abstract class CaseCommand extends BaseCommand {
  /**
   * With this share of compilation in a command's time, its timings say little about the algorithm.
   */
  private static final double MUCH_COMPILATION = 0.3;

  @Option(
      names = "--mesh",
      paramLabel = "M",
      description = "sphere:N, cube:N (N triangles) or a mesh file.")
  private @Nullable String mesh;

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description = "A built-in name, a formula or a .java file (default: laplace).")
  private @Nullable String kernel;

  @Option(
      names = "--assembly-eps",
      paramLabel = "E",
      description = "Tolerance of the assembled operators (default: --eps).")
  private @Nullable Double assemblyEps;

  @Option(
      names = "--warm-up",
      description = "Run small work first, so that the timings hold little JIT compilation.")
  private boolean warmUp;

  @Mixin final OperatorOptions operator = new OperatorOptions();
  @Mixin private final ComputeOptions compute = new ComputeOptions();
  @Mixin private final RunOptions options = new RunOptions();

  /** The checked case, from the options and some further settings. */
  final Case job(Map<Key, Object> further, Console console) {
    Map<Key, Value> given = new EnumMap<>(Key.class);
    for (Key key : Key.values()) {
      OptionSpec option =
          spec()
              .commandLine()
              .getParseResult()
              .matchedOption("--" + key.stored().replace('_', '-'));
      Object value = further.getOrDefault(key, option == null ? null : option.getValue());
      if (value != null) {
        given.put(
            key,
            new Value(
                "",
                value instanceof Enum<?> constant
                    ? Choices.name(constant)
                    : value instanceof List<?> lines
                        ? lines.stream().map(String::valueOf).collect(Collectors.joining("\n"))
                        : value));
      }
    }
    given.put(Key.STUDY, new Value("", spec().name()));
    if (mesh == null && !given.containsKey(Key.LOAD) && !given.containsKey(Key.POINTS)) {
      throw new IllegalArgumentException(
          "--mesh is missing, as in --mesh sphere:2048; see '"
              + spec().qualifiedName()
              + " --help'");
    }
    Map<String, Value> parameters = new TreeMap<>();
    operator.params.forEach((name, text) -> parameters.put(name, new Value("--param", text)));
    CaseBuilder builder = new CaseBuilder(Path.of(""), console);
    Case job = builder.build(given, parameters);
    builder.requireUsed(given, parameters);
    return job;
  }

  /** Runs work on matrices, which may be exported and drawn. */
  final int execute(Case job, Work work, ProductOptions product, Console console)
      throws IOException {
    Path pictures = product.out;
    if (pictures != null) {
      SafeFiles.prepareFolder(pictures);
    }
    List<Task.Outcome> outcome = new ArrayList<>();
    int status =
        execute(
            job,
            (same, session) -> {
              outcome.add(work.run(same, session));
              return outcome.get(0);
            },
            product.export,
            true,
            console);
    if (pictures != null) {
      outcome.get(0).pictures().into(pictures);
      console.tell("drew the blocks into " + pictures);
    }
    return status;
  }

  /** Runs the case, prints its figures, and writes its files into a folder if one is given. */
  final int execute(Case job, Work work, @Nullable Path folder, boolean denseFiles, Console console)
      throws IOException {
    boolean dense = denseFiles && folder != null;
    if (dense) {
      Case.requireDenseSize("--export", job.size(), job.realUnknownsEach());
    }
    Optional<String> refusal =
        options.ignoreEstimate
            ? Optional.empty()
            : MemoryEstimate.refusal(job, dense || job.settings().flag(Key.VERIFY));
    if (refusal.isPresent()) {
      throw new IllegalArgumentException(refusal.get());
    }
    if (folder != null) {
      SafeFiles.prepareFolder(folder);
    }
    if (warmUp) {
      Jvm.expectLongJob();
    }
    Jvm.expect(job.unknowns(), job.width());
    Session session = new Session(console, false);
    session.prepare(job.settings(), warmUp);
    long start = System.nanoTime();
    double compiled = compilationSeconds();
    Task.Outcome outcome = work.run(job, session);
    compiled = compilationSeconds() - compiled;
    print(job, outcome.figures(), compiled);
    if (!warmUp && compiled > MUCH_COMPILATION * (System.nanoTime() - start) / 1e9) {
      console.notice(
          String.format(
              Locale.ROOT,
              "the JIT compiler worked for %.1f s during these timings; --warm-up gives warm ones",
              compiled));
    }
    if (folder != null) {
      outcome.files().into(folder);
      console.tell("wrote the files into " + folder);
    }
    outcome.broken().ifPresent(cause -> console.tell("h2bem: " + cause));
    return outcome.broken().isPresent() ? Cli.FAILED : 0;
  }

  /** What a task does with a case. */
  interface Work {
    Task.Outcome run(Case job, Session session) throws IOException;
  }

  private static double compilationSeconds() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    return compiler == null ? 0 : compiler.getTotalCompilationTime() / 1e3;
  }

  private void print(Case job, JsonObject figures, double compiled) {
    int n =
        figures.has("triangles")
            ? figures.get("triangles").getAsInt()
            : job.size() > 0 ? job.size() : figures.get("rows").getAsInt();
    if (operator.json) {
      JsonObject json =
          Json.merged(
              Map.of("n", n),
              job.settings().json(),
              figures,
              Map.of("compilation_seconds", compiled),
              Machine.of(job.settings().compute()));
      job.unit().ifPresent(unit -> json.addProperty("unit", unit.toString()));
      Stream.of("study", "label", "repeat", "fixed").forEach(json::remove);
      out().println(Json.GSON.toJson(json));
      return;
    }
    out().println(Escapes.plain(job.settings().describe()));
    printLine("n            %d", n);
    job.unit().ifPresent(unit -> printLine("unit         %s", unit));
    job.settings().task().lines(figures).forEach(out()::println);
  }
}
