package org.h2bem.mesh.internal.cad;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.h2bem.mesh.LengthUnit;
import org.h2bem.mesh.TextEncoding;

/**
 * A CAD file after its checks, with what it says about itself.
 *
 * @param text the copy that Gmsh reads; empty for a script, which must stay beside its includes
 * @param ending the ending by which Gmsh knows the format
 * @param unit of its lengths, which OpenCASCADE turns into millimetres; empty if it has none
 * @param sewing the gap in millimetres up to which loose faces are sewn together; 0 for no sewing
 * @param bodies in the order of its assembly, if the format names them
 */
record Declared(
    String text, String ending, Optional<LengthUnit> unit, double sewing, List<Body> bodies) {
  /**
   * One use of a solid or a sheet.
   *
   * @param name empty if the author gave none
   * @param product a word that Gmsh's label of this body holds, if it has a label
   * @param entity the same for all uses of one body
   * @param faces of a sheet; 0 for a solid
   */
  record Body(String name, String product, long entity, int faces) {}

  static Declared read(Path file) throws IOException {
    String ending = file.toString().replaceFirst("(?s).*\\.", "").toLowerCase(Locale.ROOT);
    if (ending.equals("geo")) {
      return new Declared("", ending, Optional.empty(), 0, List.of());
    }
    String text = TextEncoding.read(file).replaceAll("\r\n?", "\n");
    return switch (ending) {
      case "step", "stp" -> new StepFile(file.toString(), text).declared();
      case "iges", "igs" -> IgesFile.declared(file.toString(), text);
      default -> new Declared(text, ending, Optional.empty(), 0, List.of());
    };
  }

  boolean isScript() {
    return ending.equals("geo");
  }

  /** Whether a text is an author's name for a body, and not what an exporter fills in. */
  static boolean isName(String text) {
    return !text.matches("(?is)|none|solid|shell|face|compound|open cascade.*|product_\\d+_");
  }
}
