package org.h2bem.mesh.internal.io;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.IntList;
import org.h2bem.mesh.internal.Soup;

/** Legacy VTK up to version 5.1, as text or binary: polygonal data and unstructured grids. */
final class VtkReader {
  private static final int STRIP = 6;
  private static final int POLYGON = 7;
  private static final int PIXEL = 8;
  private static final int VOXEL = 11;
  private static final int LAGRANGE_TRIANGLE = 69;

  private final Source source;
  private final Soup soup = new Soup();
  private final Elements elements = new Elements(soup);
  private final VtkParts parts = new VtkParts();
  private final boolean binary;
  private final boolean hasOffsets;
  private boolean afterPoints;
  private List<int[]> untyped = List.of();

  private VtkReader(Source source) throws MeshFormatException {
    this.source = source;
    hasOffsets = source.restOfLine().matches(".*\\s[5-9][.,]\\d+\\s*");
    // The title is free text, and may be empty.
    String encoding = "";
    while (!encoding.matches("ascii|binary") || !source.peek().equals("dataset")) {
      source.require("ASCII or BINARY, and DATASET");
      encoding = source.restOfLine().strip().toLowerCase(Locale.ROOT);
    }
    binary = encoding.equals("binary");
    source.expect("dataset");
    String kind = source.word("the kind of data set");
    if (!kind.equals("polydata") && !kind.equals("unstructured_grid")) {
      throw source.unexpected(
          "POLYDATA or UNSTRUCTURED_GRID (ParaView's Extract Surface makes one)", kind);
    }
  }

  static Soup read(Source source, Consumer<String> notices) throws MeshFormatException {
    VtkReader reader = new VtkReader(source);
    while (source.hasWord() && !source.peek().matches("(point|cell)_data")) {
      reader.readSection();
    }
    if (!reader.untyped.isEmpty()) {
      throw source.fault("the cells have no CELL_TYPES; the file may be truncated");
    }
    reader.parts.applyTo(reader.elements.finish(notices), notices);
    return reader.soup;
  }

  private void readSection() throws MeshFormatException {
    String keyword = source.word("a section");
    int components = afterPoints ? 3 : 1;
    afterPoints = keyword.equals("points");
    switch (keyword) {
      case "points" -> {
        int count = count("points");
        NumberType type = startOfData();
        for (int i = 0; i < count; i++) {
          soup.addVertex(real(type), real(type), real(type));
        }
      }
      case "vertices", "lines" -> readCells();
      case "polygons", "triangle_strips" -> {
        for (int[] cell : readCells()) {
          add(keyword.equals("polygons") ? POLYGON : STRIP, cell);
        }
      }
      case "cells" -> untyped = readCells();
      case "cell_types" -> {
        if (count("cell types") != untyped.size()) {
          throw source.fault(
              "CELL_TYPES does not have one type for each of the " + untyped.size() + " cells");
        }
        source.skipLine();
        for (int[] cell : untyped) {
          add(whole(NumberType.INT32), cell);
        }
        untyped = List.of();
      }
      case "field" -> readField();
      case "metadata" -> skipMetadata(components);
      default -> throw source.unexpected("a section such as POINTS, CELLS or POLYGONS", keyword);
    }
  }

  private List<int[]> readCells() throws MeshFormatException {
    int count = count("cells");
    int entries = count("cell entries");
    source.skipLine();
    IntList sizes = new IntList();
    NumberType type = NumberType.INT32;
    if (hasOffsets) {
      source.expect("offsets");
      type = startOfData();
      long previous = count == 0 ? 0 : whole(type);
      for (int i = 1; i < count; i++) {
        long offset = whole(type);
        sizes.add(source.count(offset - previous, "points of a cell"));
        previous = offset;
      }
      if (source.startsWith("metadata")) {
        skipMetadata(1);
      }
      source.expect("connectivity");
      type = startOfData();
    }
    List<int[]> cells = new ArrayList<>();
    for (int i = 0; i < (hasOffsets ? sizes.size() : count); i++) {
      int[] cell =
          new int[source.count(hasOffsets ? sizes.get(i) : whole(type), "points of a cell")];
      for (int k = 0; k < cell.length; k++) {
        cell[k] = source.vertex(whole(type), soup.vertexCount());
      }
      entries -= cell.length + (hasOffsets ? 0 : 1);
      cells.add(cell);
    }
    if (entries != 0) {
      throw source.fault("the cells do not have the number of entries that is announced");
    }
    return cells;
  }

  private void add(long type, int[] cell) throws MeshFormatException {
    if (type == POLYGON) {
      source.corners(cell.length);
      soup.addFace(cell);
    } else if (type == STRIP) {
      for (int k = 0; k + 2 < cell.length; k++) {
        soup.addFace(cell[k + k % 2], cell[k + 1 - k % 2], cell[k + 2]);
      }
    } else {
      Cell shape = shape(type);
      if (cell.length < shape.corners()) {
        throw source.fault("a cell of type " + type + " has only " + cell.length + " points");
      }
      elements.curve(shape, order(type, cell.length), cell, Numbering.VTK);
      // Pixels and voxels count their corners row by row, and a wedge's base faces outward.
      IntUnaryOperator corner =
          type == PIXEL || type == VOXEL
              ? k -> k ^ ((k & 2) >> 1)
              : shape == Cell.PRISM ? k -> (k + 3) % 6 : k -> k;
      elements.add(
          shape,
          IntStream.range(0, cell.length)
              .map(k -> cell[k < shape.corners() ? corner.applyAsInt(k) : k])
              .toArray(),
          "");
    }
  }

  /** 1 for a cell that is flat, or whose numbering is not known here. */
  private static int order(long type, int points) {
    if (type == LAGRANGE_TRIANGLE) {
      return IntStream.rangeClosed(2, 10)
          .filter(p -> (p + 1) * (p + 2) == 2 * points)
          .findFirst()
          .orElse(1);
    }
    return switch ((int) type + ":" + points) {
      case "22:6",
          "23:8",
          "28:9",
          "70:9",
          "24:10",
          "71:10",
          "25:20",
          "29:27",
          "26:15",
          "32:18",
          "73:18",
          "27:13" ->
          2;
      default -> 1;
    };
  }

  private Cell shape(long type) throws MeshFormatException {
    return switch ((int) type) {
      case 0, 1, 2, 3, 4, 21, 35, 68, 75 -> Cell.NONE;
      case 5, 22, 34, LAGRANGE_TRIANGLE, 76 -> Cell.TRIANGLE;
      case PIXEL, 9, 23, 28, 30, 70, 77 -> Cell.QUADRANGLE;
      case 10, 24, 71, 78 -> Cell.TETRAHEDRON;
      case VOXEL, 12, 25, 29, 33, 72, 79 -> Cell.HEXAHEDRON;
      case 13, 26, 31, 32, 73, 80 -> Cell.PRISM;
      case 14, 27, 37, 74, 81 -> Cell.PYRAMID;
      default ->
          throw source.fault(
              "the cell type " + type + " is not read; apply ParaView's Extract Surface first");
    };
  }

  /** Names may hold any character, so these lines are read whole. */
  private void readField() throws MeshFormatException {
    for (long arrays = lastNumbers(source.restOfLine(), 1, 0)[0]; arrays > 0; arrays--) {
      String line = "";
      while (line.isBlank()) {
        if (source.isAtEnd()) {
          source.require("an array of the field");
        }
        line = source.restOfLine().strip();
      }
      Optional<String> part = VtkParts.nameIn(line);
      line = line.toLowerCase(Locale.ROOT);
      if (!line.equals("null_array")) {
        long[] shape = lastNumbers(line, 2, 1);
        String type = line.substring(line.replace('\t', ' ').lastIndexOf(' ') + 1);
        if (part.isPresent()) {
          readPart(part.get(), NumberType.named(type, source), shape[0] * shape[1]);
        } else {
          skipValues(type, shape[0] * shape[1]);
        }
        if (source.startsWith("metadata")) {
          source.word("metadata");
          skipMetadata(shape[0]);
        }
      }
    }
  }

  private void readPart(String name, NumberType type, long cells) throws MeshFormatException {
    if (binary) {
      source.startBinary(ByteOrder.BIG_ENDIAN);
    }
    for (long left = source.count(cells, "cells of a part"); left > 0; left--) {
      parts.add(name, whole(type));
    }
  }

  /** The counts at the end of a line, before so many further words. */
  private long[] lastNumbers(String line, int count, int further) throws MeshFormatException {
    String[] words = line.strip().split("\\s+", -1);
    long[] numbers = new long[count];
    for (int k = 0; k < count; k++) {
      numbers[k] =
          source.integer(
              words[Math.max(0, words.length - further - count + k)], "a count of field data");
      source.count(numbers[k] / Byte.SIZE, "bytes of field data");
    }
    return numbers;
  }

  private void skipValues(String type, long count) throws MeshFormatException {
    if (binary) {
      source.startBinary(ByteOrder.BIG_ENDIAN);
    }
    if (binary && type.equals("bit")) {
      source.take((count + Byte.SIZE - 1) / Byte.SIZE);
      return;
    }
    boolean text = type.endsWith("string") || type.equals("variant");
    NumberType number = binary && !text ? NumberType.named(type, source) : NumberType.UINT8;
    for (long left = source.count(count, "values"); left > 0; left--) {
      if (binary && type.endsWith("string")) {
        // The first two bits tell whether the length has 8, 4, 2 or 1 bytes.
        int head = (int) number.read(source);
        long length = head & 63;
        for (int more = (8 >> (head >> 6)) - 1; more > 0; more--) {
          length = length << Byte.SIZE | (long) number.read(source);
        }
        source.take(length);
      } else if (text) {
        source.skipLine();
      } else if (binary) {
        number.read(source);
      } else {
        source.word("a value");
      }
    }
  }

  /** Metadata ends with an empty line, but the name of a component may be empty too. */
  private void skipMetadata(long components) throws MeshFormatException {
    source.skipLine();
    if (source.startsWith("component_names")) {
      for (long left = components; left >= 0 && !source.isAtEnd(); left--) {
        source.skipLine();
      }
    }
    if (source.startsWith("information")) {
      source.word("information");
      for (int keys = count("keys"); keys > 0; keys--) {
        while (!source.startsWith("name ")) {
          source.require("a key of the metadata");
          source.skipLine();
        }
        source.skipLine();
      }
      while (source.hasWordOnLine() || source.startsWith("data ")) {
        source.skipLine();
      }
    }
  }

  private int count(String items) throws MeshFormatException {
    return source.count(
        source.onLine("the number of " + items).integer("the number of " + items), items);
  }

  private NumberType startOfData() throws MeshFormatException {
    NumberType type = NumberType.named(source.onLine("a type").word("a type"), source);
    source.skipLine();
    if (binary) {
      source.startBinary(ByteOrder.BIG_ENDIAN);
    }
    return type;
  }

  private double real(NumberType type) throws MeshFormatException {
    return binary ? source.finite(type.read(source)) : source.number("a coordinate");
  }

  private long whole(NumberType type) throws MeshFormatException {
    return binary ? (long) type.read(source) : source.integer("an index");
  }
}
