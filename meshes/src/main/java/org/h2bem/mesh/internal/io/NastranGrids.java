package org.h2bem.mesh.internal.io;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;
import org.joml.Matrix4x3d;
import org.joml.Vector3d;

/**
 * Nastran's grid points in the basic system, through rectangular, cylindrical and spherical ones.
 */
final class NastranGrids {
  private static final int MAX_DEPTH = 100;
  private static final Set<String> NAMES =
      Set.of("GRID", "GRDSET", "CORD1R", "CORD1C", "CORD1S", "CORD2R", "CORD2C", "CORD2S");

  private final Map<NastranCard.Id, NastranCard> grids = new LinkedHashMap<>();
  private final Map<Long, NastranCard> defaults = new HashMap<>();
  private final Map<NastranCard.Id, Definition> definitions = new HashMap<>();
  private final Map<NastranCard.Id, Matrix4x3d> frames = new HashMap<>();

  /** CORD1 may define a second system, from its fifth field on. */
  private record Definition(NastranCard card, int first) {}

  static boolean reads(String name) {
    return NAMES.contains(name);
  }

  void add(NastranCard card) throws MeshFormatException {
    if (card.name().equals("GRDSET")) {
      NastranCard known = defaults.putIfAbsent(card.section(), card);
      if (known != null && !known.field(1).equals(card.field(1))) {
        throw card.fault(
            "a second GRDSET names another coordinate system than that of " + known.place());
      }
    } else if (card.name().equals("GRID")) {
      card.requireField(4, "the third coordinate");
      NastranCard known = grids.putIfAbsent(card.id(0), card);
      if (known != null
          && !(known.field(1).equals(card.field(1)) && known.vector(2).equals(card.vector(2)))) {
        throw card.fault("grid point " + card.id(0).number() + " is defined twice");
      }
    } else {
      if (card.name().startsWith("CORD2")) {
        card.requireField(8, "the point C");
      }
      define(new Definition(card, 0));
      if (card.name().startsWith("CORD1") && !card.field(4).isEmpty()) {
        define(new Definition(card, 4));
      }
    }
  }

  /** The same entry may come twice, as from a file that two others include. */
  private void define(Definition system) throws MeshFormatException {
    NastranCard card = system.card;
    Definition known = definitions.putIfAbsent(card.id(system.first), system);
    if (known != null
        && !(known.first == system.first
            && known.card.name().equals(card.name())
            && known.card.fields().equals(card.fields()))) {
      throw card.fault(
          "the coordinate system "
              + card.id(system.first).number()
              + " is defined twice, also at "
              + known.card.place()
              + "; the ids must be unique");
    }
  }

  /** Adds the points as vertices, and returns the number of each. */
  Map<NastranCard.Id, Integer> addTo(Soup soup, DoubleConsumer progress)
      throws MeshFormatException {
    Map<NastranCard.Id, Integer> vertices = new HashMap<>();
    for (Map.Entry<NastranCard.Id, NastranCard> grid : grids.entrySet()) {
      if (vertices.size() % NastranReader.REPORTED_CARDS == 0) {
        progress.accept((double) vertices.size() / grids.size());
      }
      vertices.put(grid.getKey(), soup.vertexCount());
      Vector3d p = position(grid.getValue(), 0);
      soup.addVertex(p.x, p.y, p.z);
    }
    return vertices;
  }

  private Vector3d position(NastranCard grid, int depth) throws MeshFormatException {
    return toBasic(
        grid.vector(2),
        grid.field(1).isEmpty() ? defaults.getOrDefault(grid.section(), grid) : grid,
        depth);
  }

  /** From the system that a card names in its second data field. Angles are in degrees. */
  private Vector3d toBasic(Vector3d p, NastranCard user, int depth) throws MeshFormatException {
    if (user.field(1).isEmpty() || user.id(1).number() == 0) {
      return p;
    }
    Definition system = definitions.get(user.id(1));
    if (system == null || depth > MAX_DEPTH) {
      throw user.fault(
          user.name()
              + " uses the coordinate system "
              + user.id(1).number()
              + (system == null
                  ? ", which no CORD1 or CORD2 entry defines"
                  : ", whose definition goes round in a circle"));
    }
    double first = Math.toRadians(p.y);
    double second = Math.toRadians(p.z);
    if (system.card.name().endsWith("C")) {
      p.set(p.x * Math.cos(first), p.x * Math.sin(first), p.z);
    } else if (system.card.name().endsWith("S")) {
      p.set(
          p.x * Math.sin(first) * Math.cos(second),
          p.x * Math.sin(first) * Math.sin(second),
          p.x * Math.cos(first));
    }
    Matrix4x3d frame = frames.get(user.id(1));
    if (frame == null) {
      frame = frame(system, depth + 1);
      frames.put(user.id(1), frame);
    }
    return frame.transformPosition(p);
  }

  /** Three points give the origin, the z axis and the xz plane. */
  private Matrix4x3d frame(Definition system, int depth) throws MeshFormatException {
    NastranCard card = system.card;
    Vector3d[] points = new Vector3d[3];
    for (int k = 0; k < 3; k++) {
      if (card.name().startsWith("CORD2")) {
        points[k] = toBasic(card.vector(2 + 3 * k), card, depth);
        continue;
      }
      NastranCard grid = grids.get(card.id(system.first + 1 + k));
      if (grid == null) {
        throw card.fault(card.name() + " uses a grid point that is not defined");
      }
      points[k] = position(grid, depth);
    }
    Vector3d z = points[1].sub(points[0]).normalize();
    Vector3d y = z.cross(points[2].sub(points[0]), new Vector3d()).normalize();
    if (!(Math.abs(y.cross(z, new Vector3d()).dot(points[2])) > 1e-12 * points[2].length())) {
      throw card.fault("the three points of " + card.name() + " lie on one line");
    }
    return new Matrix4x3d().set(y.cross(z, new Vector3d()), y, z, points[0]);
  }
}
