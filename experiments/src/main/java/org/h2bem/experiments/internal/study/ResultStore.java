package org.h2bem.experiments.internal.study;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

  public ResultStore(Path folder) {
    results = folder.resolve("cases");
    locks = folder.resolve(".locks");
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

  /** The stored result of a case that succeeded. A failed or damaged one counts as missing. */
  public Optional<Result> finished(Case job) throws IOException {
    Path file = results.resolve(job.id() + ".json");
    return Files.exists(file) ? read(file).filter(Result::succeeded) : Optional.empty();
  }

  /** All results. Each damaged file is named to {@code notices} and left out. */
  public List<Result> all(Consumer<String> notices) throws IOException {
    List<Result> all = new ArrayList<>();
    if (Files.isDirectory(results)) {
      try (Stream<Path> files = Files.list(results)) {
        for (Path file :
            files.filter(path -> path.toString().endsWith(".json")).sorted().toList()) {
          read(file)
              .ifPresentOrElse(
                  all::add,
                  () -> notices.accept(file + " is damaged or no result; it is left out"));
        }
      }
    }
    return all;
  }

  private static Optional<Result> read(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      return Optional.empty();
    }
    String text = new String(TextEncoding.toUtf8(Files.readAllBytes(file)), StandardCharsets.UTF_8);
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      int format = json.get("format").getAsInt();
      if (format > Result.FORMAT) {
        throw new IOException(
            file
                + " has the format "
                + format
                + " of a newer h2bem; this one reads up to "
                + Result.FORMAT);
      }
      return Optional.of(Json.GSON.fromJson(json, Result.class));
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
