package org.h2bem.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submissions to an sbatch that only notes its arguments. */
class SlurmTest {
  @TempDir private Path folder;

  /** The submitted script. */
  private Path submit(String name, Map<String, String> environment, String... options)
      throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "the stand-in for sbatch needs a shell");
    assertTrue(
        Files.writeString(folder.resolve("sbatch"), "#!/bin/sh\necho submitted\n")
            .toFile()
            .setExecutable(true));
    Path study =
        Files.writeString(
            folder.resolve("s.toml"),
            "task = 'scattering'\nmesh = 'sphere:32'\nthreads = 1\nparams = { k = '1+0.1i' }\n");
    ProcessBuilder builder =
        Run.process(
            List.of(),
            Stream.concat(
                    Stream.of("run", study, "--out", folder.resolve(name), "--slurm"),
                    Arrays.stream(options))
                .toArray());
    builder.environment().putAll(environment);
    builder.environment().put("PATH", folder.toString());
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    try (Stream<Path> files = Files.list(folder.resolve(name).resolve("slurm"))) {
      return files.filter(file -> file.toString().endsWith(".sh")).findFirst().orElseThrow();
    }
  }

  @Test
  void theMemoryFollowsTheUserAndTheJobFindsItsCase() throws IOException, InterruptedException {
    assertTrue(
        Files.readString(submit("heap", Map.of("H2BEM_HEAP_MB", "9100"))).contains("--mem=10300M"));
    Path script = submit("own", Map.of(), "--slurm-option=--mem-per-cpu=4G");
    assertFalse(Files.readString(script).matches("(?s).*(--mem|HEAP).*"));
    Run.of("job", script.toString().replaceFirst("sh$", "json"), 0).succeeded();
    assertTrue(
        Run.of("run", folder.resolve("s.toml"), "--out", folder.resolve("own"), "--dry-run")
            .out()
            .contains("0 missing"));
  }
}
