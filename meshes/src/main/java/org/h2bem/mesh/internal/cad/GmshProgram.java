package org.h2bem.mesh.internal.cad;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.h2bem.mesh.MeshFormatException;

/**
 * Runs the gmsh on the PATH on a CAD file, in an empty folder that is also its home. So neither the
 * user's settings nor a file of options beside the model reach it.
 */
record GmshProgram(Path file, Declared declared) {
  private static final String BEGUN = "h2bem has the model";

  /**
   * What a run leaves.
   *
   * @param mesh the bytes of its mesh file; none if it was not to mesh
   * @param given the same for a mesh that the script saved as given.msh
   */
  record Output(List<String> log, byte[] mesh, byte[] given) {
    /** The rest of each line that the script printed with this first word. */
    Stream<String> printed(String word) {
      return log.stream()
          .filter(line -> line.startsWith("h2bem " + word + " "))
          .map(line -> line.substring(("h2bem " + word + " ").length()));
    }
  }

  /** The line of a script that loads the model. No user's text enters a script. */
  String load() {
    return declared.isScript()
        ? "Include Str(h2bemFile);\n"
        : "Merge \"model." + declared.ending() + "\";\n";
  }

  /** Loads the model, runs a script, and then meshes the surfaces if that is asked for. */
  Output run(String script, boolean meshes) throws IOException {
    Path folder = Files.createTempDirectory("h2bem");
    try {
      Path first = folder.resolve("load.geo");
      Path second = folder.resolve("options.geo");
      Path copy = folder.resolve("model." + declared.ending());
      Path mesh = folder.resolve("part.msh");
      Path given = folder.resolve("given.msh");
      Path log = folder.resolve("log");
      // A signal ends Java before the last lines here.
      Stream.of(folder, first, second, copy, mesh, given, log)
          .forEach(path -> path.toFile().deleteOnExit());
      Files.writeString(copy, declared.text());
      Files.writeString(
          first,
          (declared.sewing() > 0
                  ? "Geometry.OCCSewFaces = 1; Geometry.Tolerance = " + declared.sewing() + ";\n"
                  : "")
              + load());
      Files.writeString(second, "General.Verbosity = 4; Printf(\"" + BEGUN + "\");\n" + script);
      ProcessBuilder command =
          new ProcessBuilder(
                  "gmsh",
                  "-setstring",
                  "h2bemFile",
                  file.toAbsolutePath().toString(),
                  first.toString(),
                  second.toString(),
                  meshes ? "-2" : "-parse_and_exit",
                  "-nopopup",
                  "-o",
                  mesh.toString())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile());
      command.environment().put("GMSH_HOME", folder.toString());
      int status = run(file, command);
      List<String> lines =
          new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
              .replaceAll("\\e\\[[\\d;]*m", "")
              .lines()
              .toList();
      requireSuccess(status, lines, !meshes || Files.exists(mesh));
      return new Output(lines, bytes(mesh), bytes(given));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path left : files.toList()) {
          Files.delete(left);
        }
      }
      Files.delete(folder);
    }
  }

  private static byte[] bytes(Path file) throws IOException {
    return Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
  }

  /** Gmsh ends with the status 0 after many errors, above all those of OpenCASCADE's readers. */
  private void requireSuccess(int status, List<String> log, boolean complete)
      throws MeshFormatException {
    Optional<String> error =
        log.stream()
            .filter(line -> line.startsWith("Error") || line.contains("Unresolved Reference"))
            .map(line -> line.replaceFirst("^Error\\s*:", "").strip())
            .findFirst();
    if (error.isEmpty() && status == 0 && !log.contains(BEGUN)) {
      throw new MeshFormatException(
          file + ": the script ends Gmsh before h2bem can mesh it; remove its Exit or Abort");
    }
    if (error.isPresent() || status != 0 || !complete) {
      throw new MeshFormatException(
          file + ": Gmsh failed: " + error.orElse("it ended with the status " + status));
    }
  }

  private static int run(Path file, ProcessBuilder command) throws IOException {
    Process process;
    try {
      process = command.start();
    } catch (IOException missing) {
      throw new MeshFormatException(
          file
              + ": a CAD file needs the program gmsh on the PATH; install it with apt install gmsh, or from conda-forge");
    }
    Thread ending =
        new Thread(
            () -> {
              process.descendants().forEach(ProcessHandle::destroyForcibly);
              process.destroyForcibly();
            });
    Runtime.getRuntime().addShutdownHook(ending);
    try {
      process.getOutputStream().close();
      return process.waitFor();
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(file + ": interrupted while Gmsh ran");
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Runtime.getRuntime().removeShutdownHook(ending);
    }
  }
}
