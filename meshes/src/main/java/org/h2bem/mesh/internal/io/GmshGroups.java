package org.h2bem.mesh.internal.io;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2bem.mesh.MeshFormatException;

/** What a Gmsh file says about its entities: their physical groups, and their partitions. */
final class GmshGroups {
  private final Map<Key, String> names = new HashMap<>();
  private final Map<Key, List<Long>> groupsOfEntity = new HashMap<>();
  private final Map<Key, List<Key>> bounded = new HashMap<>();
  private final Set<Key> interfaces = new HashSet<>();

  private final Map<Key, Double> sizes = new HashMap<>();
  private final EntityNames given;

  private record Key(long dimension, long tag) {}

  GmshGroups(EntityNames given) {
    this.given = given;
  }

  /** Whether any surface or volume has a name. */
  boolean hasGroups() {
    return groupsOfEntity.keySet().stream()
        .anyMatch(key -> key.dimension >= 2 && !ofEntity(key.dimension, key.tag).isEmpty());
  }

  /** $PhysicalNames is text in every file. */
  void readNames(Source source) throws MeshFormatException {
    for (int left = source.count(source.integer("the number of names"), "names");
        left > 0;
        left--) {
      Key key = new Key(source.integer("a dimension"), source.integer("a physical tag"));
      names.put(key, source.restOfLine().strip().replaceAll("^\"|\"$", ""));
    }
  }

  /** $Entities or $PartitionedEntities. */
  void readEntities(GmshValues in, boolean partitioned) throws MeshFormatException {
    if (partitioned) {
      in.size("the number of partitions");
      for (long left = 2L * in.count("ghost entities"); left > 0; left--) {
        in.integer("a ghost entity");
      }
    }
    int[] counts = {
      in.count("points"), in.count("curves"), in.count("surfaces"), in.count("volumes")
    };
    for (int dimension = 0; dimension < counts.length; dimension++) {
      for (int i = 0; i < counts[dimension]; i++) {
        Key key = new Key(dimension, in.integer("an entity tag"));
        if (partitioned) {
          if (in.integer("the parent's dimension") > dimension) {
            interfaces.add(key);
          }
          in.integer("the parent's tag");
          tags(in, "partitions");
        }
        if (dimension == 0 && in.version() == GmshValues.Version.V41) {
          in.skipReals(3);
        } else {
          sizes.put(key, in.boxSize());
        }
        groupsOfEntity.put(key, tags(in, "physical tags"));
        if (dimension > 0) {
          for (long bounding : tags(in, "bounding entities")) {
            bounded
                .computeIfAbsent(new Key(dimension - 1, bounding), face -> new ArrayList<>())
                .add(key);
          }
        }
      }
    }
  }

  /** A list of tags, without their signs. */
  private static List<Long> tags(GmshValues in, String items) throws MeshFormatException {
    List<Long> tags = new ArrayList<>();
    for (int left = in.count(items); left > 0; left--) {
      tags.add(Math.abs(in.integer("one of the " + items)));
    }
    return tags;
  }

  /** Whether the entity only parts two partitions, inside an entity of a higher dimension. */
  boolean isInterface(long dimension, long entity) {
    return interfaces.contains(new Key(dimension, entity));
  }

  /** The names of an entity's groups. */
  List<String> ofEntity(long dimension, long entity) {
    String name =
        dimension < 2 ? null : (dimension == 3 ? given.volumes() : given.surfaces()).get(entity);
    return name != null
        ? List.of(name)
        : groupsOfEntity.getOrDefault(new Key(dimension, entity), List.of()).stream()
            .flatMap(group -> named(dimension, group).stream())
            .distinct()
            .toList();
  }

  /** The group's name, or its number; nothing for the group 0. */
  List<String> named(long dimension, long group) {
    return group == 0
        ? List.of()
        : List.of(
            names.computeIfAbsent(
                new Key(dimension, group),
                key ->
                    names.containsValue(Long.toString(group))
                        ? "group " + group
                        : Long.toString(group)));
  }

  /** The physical volumes on the two sides of a surface, the smaller first. One may be on both. */
  List<String> volumesBehind(long dimension, long entity) {
    return bounded.getOrDefault(new Key(dimension, entity), List.of()).stream()
        .filter(key -> key.dimension == 3)
        .sorted(Comparator.comparingDouble(key -> sizes.getOrDefault(key, 0.0)))
        .flatMap(key -> ofEntity(3, key.tag).stream())
        .toList();
  }
}
