package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.TextEncoding;
import org.h2bem.mesh.internal.Soup;

/** Recognises a mesh file by its content and reads it. */
public final class MeshFiles {
  static final long MAX_BYTES = 2_000_000_000;
  private static final String FORMATS = "Gmsh, STL, OBJ, OFF, PLY, legacy VTK, Nastran or GDF";

  /** How much of a file decides its format. Nastran files can start with long comments. */
  private static final int HEAD_BYTES = 1 << 18;

  private MeshFiles() {}

  /** The file's triangles as they are written. Progress is the share of the bytes read. */
  public static Soup read(
      Path file, Set<String> regions, Consumer<String> notices, DoubleConsumer progress)
      throws IOException {
    requireReadable(file);
    Soup soup = parse(file, regions, Files.readAllBytes(file), notices, progress);
    if (soup.triangleCount() > Mesh.MAX_TRIANGLES) {
      throw new MeshFormatException(
          file + ": more than the limit of " + Mesh.MAX_TRIANGLES + " triangles");
    }
    soup.setRegions(regions);
    return soup;
  }

  /** Refuses a file that is missing or too large. */
  public static void requireReadable(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new MeshFormatException(
          file + (Files.exists(file) ? ": not a regular file" : ": no such file"));
    }
    if (Files.size(file) > MAX_BYTES) {
      throw new MeshFormatException(file + ": larger than the limit of " + MAX_BYTES + " bytes");
    }
  }

  /**
   * The triangles of the mesh that Gmsh has made of a CAD file. Faces take the names of their
   * solids.
   */
  public static Soup readModel(
      Path file, byte[] mesh, Set<String> regions, EntityNames names, Consumer<String> notices)
      throws MeshFormatException {
    Soup soup =
        GmshReader.read(new Source(file.toString(), mesh, share -> {}), regions, names, notices);
    soup.setRegions(regions);
    return soup;
  }

  private static Soup parse(
      Path file, Set<String> regions, byte[] raw, Consumer<String> notices, DoubleConsumer progress)
      throws IOException {
    String name = file.toString();
    if (StlReader.hasBinarySize(raw)) {
      return StlReader.readBinary(new Source(name, raw, progress), raw.length);
    }
    byte[] bytes = TextEncoding.toUtf8(raw);
    String head =
        new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), StandardCharsets.ISO_8859_1)
            .replace("\u00c2\u00a0", "  ");
    String lowerName = name.toLowerCase(Locale.ROOT);
    Source source = new Source(name, bytes, progress);
    if (Pattern.compile("(?i)\\s*#\\s*vtk\\s+datafile").matcher(head).lookingAt()) {
      for (int blank = 0;
          blank < head.substring(0, head.indexOf('#') + 1).lines().count() - 1;
          blank++) {
        source.skipLine();
      }
      return VtkReader.read(source, notices);
    }
    String first = new Source(name, bytes, progress).peek();
    boolean text = head.indexOf(0) < 0 || head.indexOf(0) >= 512;
    if (first.equals("$meshformat")) {
      return GmshReader.read(source, regions, notices);
    }
    if (first.equals("ply")) {
      return PlyReader.read(source);
    }
    if (OffReader.isHeader(first)) {
      return OffReader.read(source);
    }
    if (text && (lowerName.endsWith(".gdf") || GdfReader.recognises(head))) {
      return GdfReader.read(source, head, notices);
    }
    if (text && first.startsWith("solid")) {
      return StlReader.readText(source);
    }
    if (text && ObjReader.isKeyword(first)) {
      return ObjReader.read(source);
    }
    if (text && (NastranReader.recognises(head) || lowerName.matches("(?s).*\\.(bdf|nas)"))) {
      return NastranReader.read(file, bytes, notices, progress);
    }
    if (first.startsWith("$")) {
      return GmshReader.read(source, regions, notices);
    }
    if (!text && (first.startsWith("solid") || lowerName.endsWith(".stl"))) {
      return StlReader.readBinary(new Source(name, raw, progress), raw.length);
    }
    Optional<String> advice = ForeignFormat.advice(name, head);
    if (advice.isPresent()) {
      throw new MeshFormatException(name + ": " + advice.get());
    }
    if (text && first.matches("\\d+")) {
      return OffReader.read(source);
    }
    source.hasWord();
    throw first.isEmpty()
        ? source.fault("the file is empty")
        : source.unexpected("a mesh in " + FORMATS, first);
  }
}
