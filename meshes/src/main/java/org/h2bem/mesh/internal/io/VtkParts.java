package org.h2bem.mesh.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.internal.Soup;

/**
 * A mesh's parts in a legacy VTK file, which has no place for their names among the cell data. Each
 * is an array of the data set's field, named "part:NAME", that lists its cells.
 */
public final class VtkParts {
  private static final String PREFIX = "part:";

  private final Map<Long, String> ofCell = new HashMap<>();
  private final Set<String> names = new LinkedHashSet<>();

  /** Writes nothing for one part without a name. Cell data may follow. */
  public static void write(Mesh mesh, Writer out) throws IOException {
    List<String> names = mesh.partNames();
    if (names.equals(List.of("component 1"))) {
      return;
    }
    Map<Integer, List<Integer>> cells =
        IntStream.range(0, mesh.triangleCount())
            .boxed()
            .collect(Collectors.groupingBy(mesh::part, TreeMap::new, Collectors.toList()));
    out.write("FIELD parts " + names.size() + "\n");
    for (Map.Entry<Integer, List<Integer>> part : cells.entrySet()) {
      String name =
          URLEncoder.encode(names.get(part.getKey()), StandardCharsets.UTF_8).replace("+", "%20");
      out.write(PREFIX + name + " 1 " + part.getValue().size() + " int\n");
      for (int cell : part.getValue()) {
        out.write(cell + "\n");
      }
    }
  }

  /** The part that an array's first line names, if it names one. */
  static Optional<String> nameIn(String line) {
    try {
      return line.regionMatches(true, 0, PREFIX, 0, PREFIX.length())
          ? Optional.of(
              URLDecoder.decode(
                  line.substring(PREFIX.length()).split("\\s", 2)[0].replace("+", "%2B"),
                  StandardCharsets.UTF_8))
          : Optional.empty();
    } catch (IllegalArgumentException foreign) {
      return Optional.empty();
    }
  }

  void add(String part, long cell) {
    names.add(part);
    ofCell.put(cell, part);
  }

  /** Gives each face its part. A filter may have changed the cells and kept the field. */
  void applyTo(Soup soup, Consumer<String> notices) {
    if (ofCell.size() == soup.faceCount()
        && ofCell.keySet().stream().allMatch(cell -> cell >= 0 && cell < ofCell.size())) {
      names.forEach(soup::startPart);
      soup.nameFaces(face -> requireNonNull(ofCell.get((long) face)));
    } else if (!ofCell.isEmpty()) {
      notices.accept("the lists of the parts do not fit the cells, so they were left out");
    }
  }
}
