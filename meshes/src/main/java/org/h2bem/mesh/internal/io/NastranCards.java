package org.h2bem.mesh.internal.io;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2bem.mesh.MeshFormatException;

/** Joins lines to entries: continuations follow their labels, and replications are written out. */
final class NastranCards {
  private static final Pattern REPEAT = Pattern.compile("=\\(?\\s*(\\d{1,9})\\)?");
  private static final int MAX_REPLICATED = 5_000_000;

  private final List<NastranLines.Line> lines;

  /**
   * For each line, one more than the number of the line that continues it; 0 for none, and −1 if
   * several may.
   */
  private final int[] next;

  private NastranCards(List<NastranLines.Line> lines) {
    this.lines = lines;
    next = new int[lines.size()];
    Map<String, List<Integer>> waiting = new HashMap<>();
    for (int k = 0; k < lines.size(); k++) {
      if (!lines.get(k).label().isEmpty() && !isContinuedAtOnce(k)) {
        waiting.computeIfAbsent(lines.get(k).label(), label -> new ArrayList<>()).add(k);
      }
    }
    for (int k = 0; k < lines.size(); k++) {
      if (lines.get(k).continues()) {
        List<Integer> parents =
            k > 0 && isContinuedAtOnce(k - 1)
                ? List.of(k - 1)
                : waiting.getOrDefault(labelOf(k), k > 0 ? List.of(k - 1) : List.of());
        for (int parent : parents.subList(0, Math.min(2, parents.size()))) {
          next[parent] = parents.size() > 1 || next[parent] != 0 ? -1 : k + 1;
        }
      }
    }
  }

  private String labelOf(int line) {
    String head = lines.get(line).head();
    return head.isEmpty() ? "" : head.substring(1).strip();
  }

  private boolean isContinuedAtOnce(int line) {
    return line + 1 < lines.size()
        && lines.get(line + 1).continues()
        && labelOf(line + 1).equals(lines.get(line).label());
  }

  /** The entries whose names are wanted. */
  static List<NastranCard> of(
      List<NastranLines.Line> lines, Predicate<String> wanted, DoubleConsumer progress)
      throws MeshFormatException {
    NastranCards joined = new NastranCards(lines);
    List<NastranCard> cards = new ArrayList<>();
    NastranCard pattern = null;
    long replicated = 0;
    double total = lines.stream().mapToDouble(line -> times(line.head())).sum();
    double done = 0;
    for (int k = 0; k < lines.size(); k++) {
      NastranLines.Line line = lines.get(k);
      String name = line.head().replace("*", "").strip();
      done++;
      if (line.continues()) {
        continue;
      }
      if (name.startsWith("=") ? pattern == null : !wanted.test(name)) {
        pattern = null;
        continue;
      }
      NastranCard card = joined.card(k, name);
      int times = times(name);
      boolean copies =
          name.startsWith("=")
              || card.fields().stream()
                  .anyMatch(field -> field.startsWith("=") || field.startsWith("*"));
      replicated += copies ? times : 0;
      if (copies
          && (pattern == null
              || replicated > MAX_REPLICATED
              || name.equals("==")
              || joined.next[k] != 0
              || cards.get(cards.size() - 1).fields().size() > 8)) {
        throw card.fault(
            "replication is read for up to "
                + MAX_REPLICATED
                + " entries of one line each; have these written out");
      }
      pattern =
          REPEAT.matcher(name).matches() && card.fields().stream().allMatch(String::isEmpty)
              ? requireNonNull(pattern)
              : card;
      for (int copy = 0; copy < times; copy++) {
        cards.add(copies ? pattern.replicating(cards.get(cards.size() - 1)) : card);
        if (cards.size() % NastranReader.REPORTED_CARDS == 0) {
          progress.accept((done + copy) / total);
        }
      }
      done += times - 1;
    }
    return cards;
  }

  /** How many entries a line with this first field stands for. */
  private static int times(String head) {
    Matcher repeat = REPEAT.matcher(head);
    return repeat.matches() ? Integer.parseInt(repeat.group(1)) : 1;
  }

  private NastranCard card(int first, String name) throws MeshFormatException {
    NastranCard card =
        new NastranCard(
            name, new ArrayList<>(), lines.get(first).place(), lines.get(first).section());
    for (int k = first; k >= 0; k = next[k] - 1) {
      card.fields().addAll(lines.get(k).fields());
      if (next[k] < 0) {
        throw card.fault(
            "the label of its continuation is used twice, so it is not clear which line follows");
      }
    }
    return card;
  }
}
