package org.h2bem.experiments.internal.io;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.h2bem.mesh.TextEncoding;

/**
 * Writes files so that a crash or a full disk leaves either the old content or the whole new one.
 */
public final class SafeFiles {
  private static final int MAX_TEXT_BYTES = 1 << 20;

  /** Produces the bytes of a file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private SafeFiles() {}

  public static void write(Path file, String text) throws IOException {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public static void write(Path file, Content content) throws IOException {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      try (FileChannel channel =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
        content.writeTo(out);
        out.flush();
        channel.force(true);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new IOException(
          "cannot write " + file + ": " + Faults.describe(e).replace(partial + ": ", ""), e);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Makes a folder and proves, before any work, that files can be written into it. */
  public static void prepareFolder(Path folder) throws IOException {
    Path probe = folder.resolve("." + UUID.randomUUID() + ".probe");
    try {
      Files.createDirectories(folder);
      Files.createFile(probe);
      Files.delete(probe);
    } catch (IOException e) {
      throw new IOException(
          "cannot write to the folder "
              + folder
              + " ("
              + Faults.describe(e).replace(probe + ": ", "")
              + "); choose a writable one",
          e);
    }
  }

  /** A small text file in UTF-8, UTF-16 or UTF-32, with its line ends made plain. */
  public static String readText(Path file) throws IOException {
    if (!Files.isRegularFile(file) || Files.size(file) > MAX_TEXT_BYTES) {
      throw new IllegalArgumentException(
          file + (Files.exists(file) ? ": not a text file of at most 1 MB" : ": no such file"));
    }
    String text = TextEncoding.read(file).replaceAll("\r+\n|\r", "\n").replace("\u001a", "");
    int unreadable = text.indexOf('\ufffd');
    if (unreadable >= 0) {
      throw new IllegalArgumentException(
          file
              + ", line "
              + text.substring(0, unreadable + 1).lines().count()
              + ": the text is not UTF-8; save it as UTF-8");
    }
    return text;
  }

  /** Text that is too long to hold at once. */
  public static void writeText(Path file, Text text) throws IOException {
    write(
        file,
        stream -> {
          Writer writer =
              new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
          text.writeTo(writer);
          writer.flush();
        });
  }

  /** Produces the characters of a file. */
  public interface Text {
    void writeTo(Writer out) throws IOException;
  }
}
