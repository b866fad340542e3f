package org.h2bem.experiments.internal.study;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.io.Json;
import org.h2bem.experiments.internal.io.SafeFiles;
import org.h2bem.mesh.TextEncoding;

/** A folder of results, one file for each case. Several processes may use it at once. */
public final class ResultStore {
  private static final long MAX_BYTES = 200 << 20;

  private final Path results;
  private final Path locks;
  private final Path layouts;

  public ResultStore(Path folder) {
    results = folder.resolve("cases");
    locks = folder.resolve(".locks");
    layouts = folder.resolve("layouts");
  }

  public void prepare() throws IOException {
    SafeFiles.prepareFolder(results);
    SafeFiles.prepareFolder(locks);
    Path probe = locks.resolve("." + UUID.randomUUID());
    try (FileChannel channel =
        FileChannel.open(probe, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      channel.lock().release();
    } catch (IOException e) {
      throw new IOException(
          "the file system of "
              + results.getParent()
              + " has no file locks ("
              + Faults.describe(e)
              + "), which keep two processes from computing one case; choose another --out, or mount it with locks (Lustre: -o flock)",
          e);
    } finally {
      Files.deleteIfExists(probe);
    }
  }

  /**
   * The stored result of a case that succeeded. A failed or damaged one counts as missing, and so
   * does one with fewer rounds than are asked.
   */
  public Optional<Result> finished(Case job) throws IOException {
    Path file = results.resolve(job.id() + ".json");
    return Files.exists(file)
        ? read(file)
            .filter(
                result ->
                    result.succeeded()
                        && !(result.figure("rounds").orElse(Double.NaN)
                            < job.settings().whole(Key.REPEATS)))
        : Optional.empty();
  }

  /** Keeps what a study asks of its report. */
  public void save(String study, Layout layout) throws IOException {
    if (layout.equals(Layout.USUAL)) {
      Files.deleteIfExists(layouts.resolve(study + ".json"));
      return;
    }
    SafeFiles.prepareFolder(layouts);
    SafeFiles.write(layouts.resolve(study + ".json"), Json.GSON.toJson(layout) + "\n");
  }

  /** By the studies' names. */
  public Map<String, Layout> layouts(Consumer<String> notices) throws IOException {
    Map<String, Layout> all = new TreeMap<>();
    for (Path file : files(layouts)) {
      read(file, Layout.class, Layout.FORMAT)
          .ifPresentOrElse(
              layout ->
                  all.put(String.valueOf(file.getFileName()).replaceFirst("\\.json$", ""), layout),
              () -> notices.accept(file + " is damaged; it is left out"));
    }
    return all;
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      return files.filter(path -> path.toString().endsWith(".json")).sorted().toList();
    }
  }

  /** All results. Each damaged file is named to {@code notices} and left out. */
  public List<Result> all(Consumer<String> notices) throws IOException {
    List<Result> all = new ArrayList<>();
    for (Path file : files(results)) {
      read(file)
          .ifPresentOrElse(
              all::add, () -> notices.accept(file + " is damaged or no result; it is left out"));
    }
    return all;
  }

  private static Optional<Result> read(Path file) throws IOException {
    return read(file, Result.class, Result.FORMAT);
  }

  private static <T> Optional<T> read(Path file, Class<T> type, int newest) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      return Optional.empty();
    }
    String text = TextEncoding.read(file);
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      int format = json.get("format").getAsInt();
      if (format > newest) {
        throw new IOException(
            file
                + " has the format "
                + format
                + " of a newer h2bem; this one reads up to "
                + newest);
      }
      return Optional.of(Json.GSON.fromJson(json, type));
    } catch (RuntimeException damaged) {
      return Optional.empty();
    }
  }

  void save(Result result) throws IOException {
    SafeFiles.write(results.resolve(result.id() + ".json"), Json.GSON.toJson(result) + "\n");
  }

  /** The file whose lock says that some process is computing the case. A killed one releases it. */
  FileChannel lockFile(Case job) throws IOException {
    return FileChannel.open(
        locks.resolve(job.id()), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
  }
}
