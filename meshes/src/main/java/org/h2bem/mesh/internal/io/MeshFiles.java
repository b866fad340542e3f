package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Repair;
import org.h2bem.mesh.internal.Soup;

/** Recognises a mesh file by its content, reads it and repairs it. */
public final class MeshFiles {
  private static final long MAX_BYTES = 2_000_000_000;
  private static final String FORMATS = "Gmsh 2.2 or 4.1, STL, OBJ, OFF or PLY";

  private MeshFiles() {}

  public static Mesh read(Path file, Consumer<String> notices) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new MeshFormatException(
          file + (Files.exists(file) ? ": not a regular file" : ": no such file"));
    }
    if (Files.size(file) > MAX_BYTES) {
      throw new MeshFormatException(file + ": larger than the limit of " + MAX_BYTES + " bytes");
    }
    Soup soup = parse(file.toString(), Files.readAllBytes(file), notices);
    if (soup.triangleCount() > Mesh.MAX_TRIANGLES) {
      throw new MeshFormatException(
          file + ": more than the limit of " + Mesh.MAX_TRIANGLES + " triangles");
    }
    return Repair.of(soup, notices)
        .orElseThrow(() -> new MeshFormatException(file + ": it holds no triangle with an area"));
  }

  private static Soup parse(String name, byte[] raw, Consumer<String> notices)
      throws MeshFormatException {
    if (StlReader.hasBinarySize(raw)) {
      return StlReader.readBinary(new Source(name, raw), raw.length);
    }
    byte[] bytes = TextEncoding.toUtf8(raw);
    Source source = new Source(name, bytes);
    String first = source.peek();
    if (first.startsWith("$")) {
      return GmshReader.read(source, notices);
    }
    if (first.equals("ply")) {
      return PlyReader.read(source);
    }
    if (OffReader.isHeader(first)) {
      return OffReader.read(source);
    }
    boolean text = IntStream.range(0, Math.min(bytes.length, 512)).noneMatch(i -> bytes[i] == 0);
    if (text && first.startsWith("solid")) {
      return StlReader.readText(source);
    }
    if (text && ObjReader.isKeyword(first)) {
      return ObjReader.read(source);
    }
    if (!text && (first.startsWith("solid") || name.toLowerCase(Locale.ROOT).endsWith(".stl"))) {
      return StlReader.readBinary(new Source(name, raw), raw.length);
    }
    throw first.isEmpty()
        ? source.fault("the file is empty")
        : source.unexpected("a mesh in " + FORMATS, first);
  }
}
