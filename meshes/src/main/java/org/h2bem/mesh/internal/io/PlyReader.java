package org.h2bem.mesh.internal.io;

import static java.util.Objects.requireNonNull;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;
import org.jspecify.annotations.Nullable;

/** Stanford PLY, as text or binary in either byte order. */
final class PlyReader {
  private final Source source;
  private final Soup soup = new Soup();
  private final List<Element> elements = new ArrayList<>();
  private boolean text;

  /** A list has the type of its length too. */
  private record Property(String name, NumberType type, @Nullable NumberType lengthType) {}

  private record Element(String name, int count, List<Property> properties) {
    boolean isCorners(Property property) {
      return name.equals("face")
          && property.lengthType != null
          && (property.name.equals("vertex_indices") || property.name.equals("vertex_index"));
    }

    boolean holdsFaces() {
      return properties.stream().anyMatch(this::isCorners);
    }
  }

  private PlyReader(Source source) {
    this.source = source;
  }

  static Soup read(Source source) throws MeshFormatException {
    PlyReader reader = new PlyReader(source);
    reader.readHeader();
    int vertices =
        reader.elements.stream()
            .filter(e -> e.name.equals("vertex"))
            .mapToInt(Element::count)
            .findFirst()
            .orElse(0);
    List<int[]> faces = new ArrayList<>();
    for (Element element : reader.elements) {
      for (int i = 0; i < element.count && !element.properties.isEmpty(); i++) {
        reader.readItem(element, vertices, faces);
      }
    }
    if (reader.text && source.hasWord()) {
      throw source.fault("the file goes on after the elements that its header announces");
    }
    faces.forEach(reader.soup::addFace);
    return reader.soup;
  }

  private void readHeader() throws MeshFormatException {
    source.expect("ply");
    String format = "";
    for (String keyword = source.word("the header");
        !keyword.equals("end_header");
        keyword = source.word("end_header")) {
      if (keyword.equals("format")) {
        format = source.word("the format");
      } else if (keyword.equals("element")) {
        String name = source.word("the element's name");
        elements.add(
            new Element(name, source.count(source.integer("a count"), "items"), new ArrayList<>()));
      } else if (keyword.equals("property") && !elements.isEmpty()) {
        String first = source.word("a type");
        NumberType lengthType = first.equals("list") ? type(source.word("a type")) : null;
        NumberType type = type(lengthType == null ? first : source.word("a type"));
        elements
            .get(elements.size() - 1)
            .properties
            .add(new Property(source.word("a name"), type, lengthType));
      } else if (!keyword.equals("comment") && !keyword.equals("obj_info")) {
        throw source.unexpected("a line of a PLY header", keyword);
      }
      source.skipLine();
    }
    for (Element element : elements) {
      List<String> names =
          element.properties.stream()
              .filter(p -> p.lengthType == null)
              .map(Property::name)
              .toList();
      if (element.name.equals("vertex") && !names.containsAll(List.of("x", "y", "z"))) {
        throw source.fault("the vertices lack one of the properties x, y and z");
      }
    }
    if (elements.stream().noneMatch(Element::holdsFaces)) {
      throw source.fault("the header has no element 'face' with a list 'vertex_indices'");
    }
    source.skipLine();
    switch (format) {
      case "ascii" -> text = true;
      case "binary_little_endian" -> source.startBinary(ByteOrder.LITTLE_ENDIAN);
      case "binary_big_endian" -> source.startBinary(ByteOrder.BIG_ENDIAN);
      default ->
          throw source.unexpected(
              "the format ascii, binary_little_endian or binary_big_endian", format);
    }
  }

  private NumberType type(String word) throws MeshFormatException {
    return NumberType.named(word, source);
  }

  private void readItem(Element element, int vertices, List<int[]> faces)
      throws MeshFormatException {
    double[] position = new double[3];
    if (text) {
      source.require("an item of '" + element.name + "'");
    }
    for (Property property : element.properties) {
      int axis = element.name.equals("vertex") ? List.of("x", "y", "z").indexOf(property.name) : -1;
      if (property.lengthType == null && axis >= 0) {
        position[axis] =
            text
                ? source.onLine(property.name).number(property.name)
                : source.finite(property.type.read(source));
      } else if (element.isCorners(property)) {
        int[] face = new int[source.corners(whole(requireNonNull(property.lengthType)))];
        for (int k = 0; k < face.length; k++) {
          face[k] = source.vertex(whole(property.type), vertices);
        }
        faces.add(face);
      } else {
        skip(property);
      }
    }
    if (element.name.equals("vertex")) {
      soup.addVertex(position[0], position[1], position[2]);
    }
    if (text) {
      source.endLine();
    }
  }

  private void skip(Property property) throws MeshFormatException {
    int count =
        property.lengthType == null ? 1 : source.count(whole(property.lengthType), "values");
    for (int k = 0; k < count; k++) {
      if (text) {
        source.onLine(property.name).word(property.name);
      } else {
        property.type.read(source);
      }
    }
  }

  private long whole(NumberType type) throws MeshFormatException {
    return text
        ? source.onLine("an index").integer("an index")
        : (long) source.finite(type.read(source));
  }
}
