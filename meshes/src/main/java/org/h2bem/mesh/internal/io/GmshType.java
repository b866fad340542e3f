package org.h2bem.mesh.internal.io;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;

/** One of Gmsh's element types. Those with a bubble have the order 1. */
record GmshType(Cell shape, int nodes, int order) {
  /** The types that have nodes on their edges alone. */
  private static final Predicate<String> INCOMPLETE =
      Pattern.compile(
              "1[6-9]|2[024]|3[239]|4[01]|5[2-9]|6[01]|79|8[0-3]|99|10[0-5]|11[1-7]|12[5-9]|13[017]")
          .asMatchPredicate();

  private static final Map<Long, GmshType> TYPES = new HashMap<>();

  static {
    // Type numbers, each with its number of nodes. Elements of order 0 are single nodes.
    define(Cell.NONE, "15:1 1:2 8:3 26:4 27:5 28:6 62:7 63:8 64:9 65:10 66:11 67:2 70:2 84:1 85:1");
    define(Cell.NONE, "86:1 87:1 88:1 89:1 132:1 133:1 134:2 140:4");
    define(Cell.TRIANGLE, "2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 43:36 44:45 45:55");
    define(Cell.TRIANGLE, "46:66 52:18 53:21 54:24 55:27 56:30 68:3 135:3 138:4");
    define(Cell.QUADRANGLE, "3:4 16:8 10:9 36:16 37:25 38:36 39:12 40:16 41:20 47:49 48:64 49:81");
    define(Cell.QUADRANGLE, "50:100 51:121 57:24 58:28 59:32 60:36 61:40");
    define(Cell.TETRAHEDRON, "4:4 11:10 29:20 30:35 31:56 32:22 33:28 71:84 72:120 73:165 74:220");
    define(Cell.TETRAHEDRON, "75:286 79:34 80:40 81:46 82:52 83:58 136:4 137:16 139:5");
    define(Cell.HEXAHEDRON, "5:8 17:20 12:27 92:64 93:125 94:216 95:343 96:512 97:729 98:1000");
    define(Cell.HEXAHEDRON, "99:32 100:44 101:56 102:68 103:80 104:92 105:104");
    define(Cell.PRISM, "6:6 18:15 13:18 90:40 91:75 106:126 107:196 108:288 109:405 110:550");
    define(Cell.PRISM, "111:24 112:33 113:42 114:51 115:60 116:69 117:78");
    define(Cell.PYRAMID, "7:5 19:13 14:14 118:30 119:55 120:91 121:140 122:204 123:285 124:385");
    define(Cell.PYRAMID, "125:21 126:29 127:37 128:45 129:53 130:61 131:69");
  }

  private static void define(Cell shape, String types) {
    for (String pair : types.split(" ", -1)) {
      String[] numbers = pair.split(":", -1);
      int nodes = Integer.parseInt(numbers[1]);
      boolean onEdges = INCOMPLETE.test(numbers[0]);
      int order =
          IntStream.rangeClosed(2, 10)
              .filter(
                  p ->
                      shape != Cell.NONE
                          && nodes
                              == (onEdges
                                  ? shape.corners() + (p - 1) * shape.edges()
                                  : complete(shape, p + 1)))
              .findFirst()
              .orElse(1);
      TYPES.put(Long.valueOf(numbers[0]), new GmshType(shape, nodes, order));
    }
  }

  /** The nodes of a complete element with so many on an edge. */
  private static int complete(Cell shape, int n) {
    return switch (shape) {
      case TRIANGLE -> n * (n + 1) / 2;
      case QUADRANGLE -> n * n;
      case TETRAHEDRON -> n * (n + 1) * (n + 2) / 6;
      case HEXAHEDRON -> n * n * n;
      case PRISM -> n * n * (n + 1) / 2;
      default -> n * (n + 1) * (2 * n + 1) / 6;
    };
  }

  static GmshType of(long number, Source source) throws MeshFormatException {
    GmshType type = TYPES.get(number);
    if (type == null) {
      boolean cut = number == 34 || number == 35 || number == 69;
      throw source.fault(
          "the element type "
              + number
              + (cut
                  ? " is a polygon or polyhedron of a cut mesh; save the mesh before the cut"
                  : " is unknown"));
    }
    return type;
  }
}
