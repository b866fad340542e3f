package org.h2bem.mesh.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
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
      elements.add(shape(card.name()), nodes(card, vertices), named ? property(card) : "");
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

  /** The corners, and one node more to mark an element of higher order. */
  private static int[] nodes(NastranCard card, Map<NastranCard.Id, Integer> vertices)
      throws MeshFormatException {
    Cell shape = shape(card.name());
    boolean curved =
        (shape.isVolume() || card.name().matches("CTRIA6|CQUAD[89]?"))
            && card.field(2 + shape.corners()).matches("[1-9]\\d*");
    int[] nodes = new int[shape.corners() + (curved ? 1 : 0)];
    for (int k = 0; k < nodes.length; k++) {
      Integer vertex = vertices.get(card.id(2 + k));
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
