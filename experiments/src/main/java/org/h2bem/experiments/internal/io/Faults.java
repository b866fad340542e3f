package org.h2bem.experiments.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.h2bem.bem.AssemblyException;

/** Turns a failure into the one line that the user sees. */
public final class Faults {
  private Faults() {}

  public static String describe(Throwable fault) {
    return cause(fault).replaceAll("\\s*\\R\\s*", " ").replaceAll("\\p{Cntrl}", "?");
  }

  private static String cause(Throwable fault) {
    if (fault instanceof OutOfMemoryError) {
      return "out of memory in a heap of "
          + Runtime.getRuntime().maxMemory() / (1 << 20)
          + " MB; use a smaller mesh or a looser tolerance, or set H2BEM_HEAP_MB";
    }
    if (fault instanceof UncheckedIOException unchecked) {
      return cause(requireNonNull(unchecked.getCause()));
    }
    if (fault instanceof FileSystemException file && file.getReason() == null) {
      return file.getFile()
          + (fault instanceof NoSuchFileException
              ? ": no such file or folder"
              : fault instanceof AccessDeniedException
                  ? ": permission denied"
                  : fault instanceof FileAlreadyExistsException
                      ? ": a file is in the way"
                      : ": cannot be used");
    }
    boolean expected =
        fault instanceof IllegalArgumentException
            || fault instanceof IOException
            || fault instanceof AssemblyException
            || fault instanceof ArithmeticException;
    if (expected && fault.getMessage() != null) {
      return fault.getMessage();
    }
    StackTraceElement[] trace = fault.getStackTrace();
    return "unexpected " + fault + (trace.length > 0 ? " at " + trace[0] : "");
  }
}
