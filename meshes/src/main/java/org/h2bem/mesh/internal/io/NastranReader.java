package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.h2bem.mesh.MeshFormatException;
import org.h2bem.mesh.internal.Soup;

/**
 * Nastran bulk data: the shell and solid elements on their grid points. Properties become parts.
 */
final class NastranReader {
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "(?im)^[ \\t]*(begin\\s+bulk|cend\\b|(grid|ctria3|cquad4|ctetra|chexa)\\*?[ \\t,]+\\d)");

  /** Entries that move or copy a superelement. */
  private static final Pattern PLACEMENT = Pattern.compile("SELOC|SEMPLN");

  /** Progress is told after so many entries. */
  static final int REPORTED_CARDS = 1 << 14;

  private static final Set<String> CURVED_SHELLS = Set.of("CTRIA6", "CQUAD", "CQUAD8", "CQUAD9");

  private NastranReader() {}

  static boolean recognises(String head) {
    return SIGNATURE.matcher(head).find();
  }

  /**
   * A few lines may stand for millions of entries, so each of three stages has a share of the
   * progress.
   */
  static Soup read(Path file, byte[] bytes, Consumer<String> notices, DoubleConsumer progress)
      throws IOException {
    Source source = new Source(file.toString(), bytes, share -> progress.accept(0.2 * share));
    NastranGrids grids = new NastranGrids();
    List<NastranCard> cells = new ArrayList<>();
    for (NastranCard card :
        NastranCards.of(
            NastranLines.read(file, source, notices),
            name -> isMesh(name) || PLACEMENT.matcher(name).matches(),
            share -> progress.accept(0.2 + 0.5 * share))) {
      if (NastranGrids.reads(card.name())) {
        grids.add(card);
      } else if (shape(card.name()) != Cell.NONE) {
        cells.add(card);
      } else {
        throw card.fault(
            card.name() + " moves a superelement, which is not read; export the assembled model");
      }
    }
    Soup soup = new Soup();
    Map<NastranCard.Id, Integer> vertices =
        grids.addTo(soup, share -> progress.accept(0.7 + 0.3 * share));
    boolean shells = cells.stream().anyMatch(card -> !shape(card.name()).isVolume());
    // One property for all says nothing about parts.
    boolean named =
        cells.stream()
                .filter(card -> shape(card.name()).isVolume() != shells)
                .map(NastranReader::property)
                .distinct()
                .count()
            > 1;
    Elements elements = new Elements(soup);
    for (NastranCard card : cells) {
      Cell shape = shape(card.name());
      int[] nodes = nodes(card, vertices);
      elements.curve(shape, nodes.length > shape.corners() ? 2 : 1, nodes, Numbering.NASTRAN);
      elements.add(shape, nodes, named ? property(card) : "");
    }
    return elements.finish(notices);
  }

  private static String property(NastranCard card) {
    String id = card.field(1).replaceFirst("^[+0]+(?=\\d)", "");
    return card.section() == 0 ? id : card.section() + ":" + id;
  }

  private static Cell shape(String name) {
    return switch (name) {
      case "CTRIA3", "CTRIA6", "CTRIAR" -> Cell.TRIANGLE;
      case "CQUAD", "CQUAD4", "CQUAD8", "CQUAD9", "CQUADR", "CSHEAR" -> Cell.QUADRANGLE;
      case "CTETRA" -> Cell.TETRAHEDRON;
      case "CHEXA" -> Cell.HEXAHEDRON;
      case "CPENTA" -> Cell.PRISM;
      case "CPYRAM", "CPYRA" -> Cell.PYRAMID;
      default -> Cell.NONE;
    };
  }

  /**
   * The corners and, if any edge has one, the node of each edge or −1; then the centre of a
   * quadrangle.
   */
  private static int[] nodes(NastranCard card, Map<NastranCard.Id, Integer> vertices)
      throws MeshFormatException {
    Cell shape = shape(card.name());
    IntPredicate given = k -> !card.field(2 + k).isEmpty() && !card.field(2 + k).matches("\\+?0+");
    int all = shape.corners() + shape.edges();
    boolean curved =
        (shape.isVolume() || CURVED_SHELLS.contains(card.name()))
            && IntStream.range(shape.corners(), all).anyMatch(given);
    boolean centre = curved && card.name().matches("CQUAD9?") && given.test(all);
    int[] nodes = new int[curved ? all + (centre ? 1 : 0) : shape.corners()];
    for (int k = 0; k < nodes.length; k++) {
      Integer vertex =
          k < shape.corners() || given.test(k) ? vertices.get(card.id(2 + k)) : Integer.valueOf(-1);
      if (vertex == null) {
        throw card.fault(
            card.name() + " uses grid point " + card.id(2 + k).number() + ", which is not defined");
      }
      nodes[k] = vertex;
    }
    return nodes;
  }

  /** Whether an entry of this name is a part of the mesh. */
  static boolean isMesh(String name) {
    return NastranGrids.reads(name) || shape(name) != Cell.NONE;
  }
}
