package org.h2bem.experiments.internal.python;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.h2bem.experiments.internal.io.Faults;
import org.h2bem.experiments.internal.io.JvmFlags;

/** Prints Java's home and the flags to start it with, one to a line. */
public final class Flags {
  private Flags() {}

  /** With the path of short-job.json, the flags are those of a single command. */
  public static void main(String[] args) throws IOException {
    try {
      List<String> lines = new ArrayList<>(List.of(System.getProperty("java.home")));
      lines.addAll(JvmFlags.heap(args.length > 0, List.of()));
      lines.addAll(JvmFlags.tuned());
      lines.addAll(args.length > 0 ? JvmFlags.shortJob(Path.of(args[0])) : List.of());
      lines.addAll(JvmFlags.ofUser());
      System.out.write(String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    } catch (IllegalArgumentException e) {
      System.err.println(Faults.describe(e));
      System.exit(2);
    }
  }
}
