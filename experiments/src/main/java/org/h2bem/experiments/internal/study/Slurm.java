package org.h2bem.experiments.internal.study;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Console;
import org.h2bem.experiments.internal.io.Hashes;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.Jvm;
import org.h2bem.experiments.internal.io.SafeFiles;

/**
 * Submits cases as Slurm job arrays, one array for each request of memory and threads. The settings
 * travel in a JSON file, so that no user's text is ever part of the script.
 */
public final class Slurm {
  /** Slurm's default limit on the size of an array. */
  private static final int MAX_ARRAY = 1000;

  /** The heap over the estimate. */
  private static final double HEAP_MARGIN = 1.3;

  private static final int STEP_MB = 512;

  private record Request(long heapMb, int threads) {}

  /** The cases of one array. The ids show whether a mesh or kernel file changed while it waited. */
  private record Batch(
      int format,
      String folder,
      String out,
      List<String> ids,
      List<JsonObject> cases,
      boolean ignoreEstimate) {}

  private Slurm() {}

  /** Returns one line from sbatch for each array. */
  public static List<String> submit(
      List<Case> cases, Path folder, Path out, List<String> options, boolean ignoreEstimate)
      throws IOException, InterruptedException {
    Path jobs = out.toAbsolutePath().resolve("slurm");
    SafeFiles.prepareFolder(jobs);
    Map<Request, List<Case>> groups =
        cases.stream()
            .collect(
                Collectors.groupingBy(Slurm::request, LinkedHashMap::new, Collectors.toList()));
    List<String> answers = new ArrayList<>();
    for (Map.Entry<Request, List<Case>> group : groups.entrySet()) {
      for (int from = 0; from < group.getValue().size(); from += MAX_ARRAY) {
        List<Case> part =
            group.getValue().subList(from, Math.min(group.getValue().size(), from + MAX_ARRAY));
        String batch =
            Json.GSON.toJson(
                new Batch(
                    Result.FORMAT,
                    folder.toAbsolutePath().toString(),
                    out.toAbsolutePath().toString(),
                    part.stream().map(Case::id).toList(),
                    part.stream().map(job -> job.settings().json()).toList(),
                    ignoreEstimate));
        String name = Hashes.of(batch).substring(0, 12);
        SafeFiles.write(jobs.resolve(name + ".json"), batch);
        SafeFiles.write(
            jobs.resolve(name + ".sh"),
            script(group.getKey(), part.size(), jobs.resolve(name + ".json"), options));
        answers.add(sbatch(jobs, name + ".sh", options) + " (" + part.size() + " cases)");
      }
    }
    return answers;
  }

  private static Request request(Case job) {
    String fixed = Objects.requireNonNullElse(System.getenv("H2BEM_HEAP_MB"), "");
    long steps = (long) Math.ceil(HEAP_MARGIN * MemoryEstimate.megabytes(job) / STEP_MB);
    return new Request(
        fixed.matches("\\d{1,9}") ? Long.parseLong(fixed) : (steps + 1) * STEP_MB,
        job.settings().whole(Key.THREADS));
  }

  /**
   * The launcher takes its heap from the memory that the job gets. Slurm refuses two requests for
   * memory.
   */
  private static String script(Request request, int count, Path batch, List<String> options) {
    boolean asked =
        options.stream().anyMatch(option -> option.matches("--mem(-per-\\w+)?(=.*)?"))
            || System.getenv().keySet().stream()
                .anyMatch(name -> name.startsWith("SBATCH_MEM_PER_"));
    return String.join(
        "\n",
        "#!/bin/sh",
        "#SBATCH --job-name=h2bem",
        "#SBATCH --array=0-" + (count - 1),
        "#SBATCH --cpus-per-task=" + request.threads,
        asked ? "" : "#SBATCH --mem=" + Jvm.memoryFor(request.heapMb) + "M",
        "exec "
            + quoted(System.getProperty("h2bem.launcher", "h2bem"))
            + " job "
            + quoted(batch.toString())
            + " \"$SLURM_ARRAY_TASK_ID\"",
        "");
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "'\\''") + "'";
  }

  private static String sbatch(Path jobs, String script, List<String> options)
      throws IOException, InterruptedException {
    // Slurm expands % in the whole path of a log, also in its folder.
    String log = "--output=" + jobs.toString().replace("%", "%%") + "/%A_%a.log";
    List<String> command =
        Stream.of(List.of("sbatch", log), options, List.of(script)).flatMap(List::stream).toList();
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(jobs.toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new IOException(
          "sbatch is not on the PATH; run this on a Slurm login node, or without --slurm", e);
    }
    process.getOutputStream().close();
    String answer =
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IOException("sbatch failed for " + jobs.resolve(script) + ": " + answer);
    }
    return answer;
  }

  /** Runs one case of a submitted array. */
  public static Result runJob(Path file, int index, Console console) throws IOException {
    Batch batch = Json.GSON.fromJson(Files.readString(file), Batch.class);
    Case job =
        new CaseBuilder(Path.of(batch.folder), console)
            .rebuild(new Settings(batch.cases.get(index)));
    if (!job.id().equals(batch.ids.get(index))) {
      throw new IOException(
          "a mesh or kernel file has changed since the submission; submit the study again");
    }
    return new Runner(new ResultStore(Path.of(batch.out)), console, batch.ignoreEstimate)
        .run(List.of(job))
        .get(0);
  }
}
