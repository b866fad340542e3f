package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;
import org.joml.Vector3d;

/**
 * WAMIT's low-order GDF: a title, ULEN and GRAV, the symmetry flags ISX and ISY, a count, and four
 * corners for each panel. The panels are mirrored in x = 0 and y = 0 as the flags say.
 */
final class GdfReader {
  private static final String BREAK = "[^\\r\\n]*+[\\r\\n]\\s*+";
  private static final Pattern SIGNATURE =
      Pattern.compile(
          BREAK
              + "[\\d.+][\\d.,eEdD+-]*+[ \\t,]++[\\d.+]"
              + BREAK
              + "-?[01][ \\t,]++-?[01](?![ \\t,]*+[\\d.+-])"
              + BREAK
              + "\\d");

  private GdfReader() {}

  static boolean recognises(String head) {
    return SIGNATURE.matcher(head).lookingAt()
        || SIGNATURE.matcher(head.stripLeading()).lookingAt();
  }

  static Soup read(Source source, String head, Consumer<String> notices)
      throws MeshFormatException {
    if (!SIGNATURE.matcher(head).lookingAt() && recognises(head)) {
      source.hasWord();
    }
    source.skipLine();
    source.partWordsAtCommas();
    source.number("ULEN");
    source.skipLine();
    boolean[] mirrored = {source.integer("ISX") == 1, source.onLine("ISY").integer("ISY") == 1};
    source.skipLine();
    int count = source.count(source.integer("the number of panels"), "panels");
    if (source.hasWordOnLine() && source.peek().matches("\\d+")) {
      throw source.fault(
          "this is a GDF of higher order, with patches; have WAMIT write its panels (ILOWGDF)");
    }
    source.skipLine();
    List<List<Vector3d>> panels = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<Vector3d> corners = new ArrayList<>();
      for (int k = 0; k < 4; k++) {
        corners.add(new Vector3d(source.number("x"), source.number("y"), source.number("z")));
      }
      // A triangle repeats one corner.
      panels.add(corners.stream().distinct().toList());
    }
    if (source.hasWord() && source.peek().matches("[\\d.+-].*")) {
      throw source.fault("the file goes on after the " + count + " panels that it announces");
    }
    for (int axis = 0; axis < 2; axis++) {
      if (mirrored[axis]) {
        notices.accept("mirrored the panels in the plane " + (axis == 0 ? "x" : "y") + " = 0");
        mirror(panels, axis);
      }
    }
    Soup soup = new Soup();
    for (List<Vector3d> panel : panels) {
      int first = soup.vertexCount();
      panel.forEach(corner -> soup.addVertex(corner.x, corner.y, corner.z));
      soup.addFace(
          IntStream.range(0, Math.max(3, panel.size()))
              .map(k -> first + k % panel.size())
              .toArray());
    }
    return soup.withCornersByPosition();
  }

  private static void mirror(List<List<Vector3d>> panels, int axis) {
    for (List<Vector3d> panel : List.copyOf(panels)) {
      List<Vector3d> image = new ArrayList<>();
      panel.forEach(
          corner -> image.add(0, new Vector3d(corner).setComponent(axis, -corner.get(axis))));
      panels.add(image);
    }
  }
}
