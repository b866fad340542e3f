package org.h2bem.bem.internal.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.formula.Graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * Runs a formula on {@link Range}s. A function is resolved on a cell if its argument varies little
 * against the distance to its singularities; otherwise all that it can be counts as rough. The
 * switches sign, abs, min and max are followed on both sides of a clean cut through the cell.
 */
final class FormulaTerrain implements Terrain {
  /** The most that the argument of an exponential, and of a wave, varies where it is resolved. */
  private static final double GROWTH = 6;

  private static final double PHASE = 12;

  /** The same for roots, logarithms and reciprocals, as the ratio of its bounds. */
  private static final double RATIO = 5;

  /** A cut is clean if its slope is so many times what its argument departs from a plane. */
  private static final double STEEP = 4;

  /** Each cut doubles the cases. */
  private static final int MOST_CUTS = 4;

  private final Graph graph;
  private final int[] roots;
  private final int[] needed;

  private FormulaTerrain(Graph graph, int[] roots, int[] needed) {
    this.graph = graph;
    this.roots = roots;
    this.needed = needed;
  }

  static Terrain of(Graph graph, int[] roots) {
    BitSet needed = new BitSet();
    Arrays.stream(roots).forEach(needed::set);
    boolean polynomial = true;
    for (int i = needed.length() - 1; i >= 0; i = needed.previousSetBit(i - 1)) {
      Node node = graph.node(i);
      if (node.a() >= 0) {
        needed.set(node.a());
        needed.set(node.b());
        polynomial &=
            node.operation().compareTo(Operation.DIVIDE) < 0
                || (node.operation() == Operation.DIVIDE && graph.node(node.b()).isConstant());
      }
    }
    return polynomial ? SMOOTH : new FormulaTerrain(graph, roots, needed.stream().toArray());
  }

  @Override
  public Relief over(Range[] place) {
    Cell cell = new Cell(place);
    cell.run(0, Map.of());
    return new Relief(
        cell.size,
        cell.rough,
        cell.cuts.stream().<ToDoubleFunction<double[]>>map(i -> at -> argument(i, at)).toList(),
        cell.first != null && Math.abs(cell.first.alongS()) > Math.abs(cell.first.alongT()));
  }

  /** What decides the side of a switch, at a point with its normal. */
  private double argument(int switchNode, double[] at) {
    double[] values = new double[switchNode];
    for (int k = 0; needed[k] < switchNode; k++) {
      Node node = graph.node(needed[k]);
      values[needed[k]] =
          node.a() >= 0
              ? node.apply(values[node.a()], values[node.b()])
              : node.isConstant()
                  ? node.constant()
                  : node.input().equals(Input.R)
                      ? Math.sqrt(at[0] * at[0] + at[1] * at[1] + at[2] * at[2])
                      : at[slot(node.input())];
    }
    Node node = graph.node(switchNode);
    return values[node.a()] - (node.a() == node.b() ? 0 : values[node.b()]);
  }

  /** The work on one cell. */
  private final class Cell {
    private final Range[] place;
    private final Range[] ranges = new Range[needed[needed.length - 1] + 1];
    private final SortedSet<Integer> cuts = new TreeSet<>();
    private @Nullable Range first;
    private double size;
    private double rough;

    Cell(Range[] place) {
      this.place = place;
    }

    /** From one of the needed nodes on, with the sides that are assumed for pairs of operands. */
    void run(int from, Map<Long, Boolean> sides) {
      for (int k = from; k < needed.length; k++) {
        Node node = graph.node(needed[k]);
        if (node.a() < 0) {
          ranges[needed[k]] = node.isConstant() ? Range.constant(node.constant()) : input(node);
          continue;
        }
        Range a = ranges[node.a()];
        Range b = ranges[node.b()];
        if (!node.operation().isSwitch()) {
          ranges[needed[k]] = apply(node, a, b);
          continue;
        }
        Range argument = node.a() == node.b() ? a : a.plus(b.scaled(-1, 0));
        long key = (long) node.a() << 32 | node.b();
        boolean open = argument.low() < 0 && argument.high() > 0 && !sides.containsKey(key);
        if (open && sides.size() < MOST_CUTS && isClean(argument)) {
          cuts.add(needed[k]);
          for (boolean side : new boolean[] {false, true}) {
            Map<Long, Boolean> more = new HashMap<>(sides);
            more.put(key, side);
            run(k, more);
          }
          return;
        }
        ranges[needed[k]] =
            open
                ? across(node.operation(), a, b)
                : onSide(node.operation(), a, b, sides.getOrDefault(key, argument.high() > 0));
      }
      for (int root : roots) {
        size = Math.max(size, ranges[root].distance());
        rough =
            Math.max(
                rough,
                Double.isNaN(ranges[root].rough())
                    ? Double.POSITIVE_INFINITY
                    : ranges[root].rough());
      }
    }

    private Range input(Node node) {
      return node.input().equals(Input.R)
          ? root(place[0].squared().plus(place[1].squared()).plus(place[2].squared()))
          : place[slot(node.input())];
    }

    /** Whether lines along an axis cross the cut once, and it meets none of the earlier ones. */
    private boolean isClean(Range argument) {
      double slope = Math.max(Math.abs(argument.alongS()), Math.abs(argument.alongT()));
      if (!(slope > STEEP * argument.rest()) || argument.rough() > 0) {
        return false;
      }
      first = first == null ? argument : first;
      return Math.abs(first.alongS() * argument.alongT() - first.alongT() * argument.alongS())
          <= 1e-9 * slope * Math.hypot(first.alongS(), first.alongT());
    }
  }

  private static Range onSide(Operation operation, Range a, Range b, boolean positive) {
    return switch (operation) {
      case SIGN -> Range.constant(a.size() == 0 ? 0 : positive ? 1 : -1);
      case ABS -> a.onSide(positive).scaled(positive ? 1 : -1, 0);
      default -> positive == (operation == Operation.MAX) ? a : b;
    };
  }

  private static Range across(Operation operation, Range a, Range b) {
    return switch (operation) {
      case SIGN -> Range.between(-1, 1);
      case ABS -> Range.between(0, a.size());
      default ->
          Range.between(operation.apply(a.low(), b.low()), operation.apply(a.high(), b.high()));
    };
  }

  private static Range apply(Node node, Range a, Range b) {
    DoubleUnaryOperator f = x -> node.apply(x, x);
    return switch (node.operation()) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.plus(b.scaled(-1, 0));
      case MULTIPLY -> node.a() == node.b() ? a.squared() : a.times(b);
      case DIVIDE -> a.times(reciprocal(b));
      case POWER -> power(a, b);
      case ANGLE -> angle(a, b);
      case EXP, SINH -> a.monotone(f, a.width() <= GROWTH);
      case COSH -> exp(a).plus(exp(a.scaled(-1, 0))).scaled(0.5, 0);
      case LOG -> log(a);
      case SQRT -> root(a);
      case SIN, COS -> wave(a, f);
      case TAN -> wave(a, Math::sin).times(reciprocal(wave(a, Math::cos)));
      case TANH, ATAN -> a.monotone(f, a.width() <= Math.max(1.5, 2 * a.distance()));
      case BESSEL, GAMMA, EXPINT -> special(node, a, b);
      case ERF, ERFC -> a.monotone(f, a.width() <= 2.5);
      default -> throw new IllegalStateException(node.operation() + " is no smooth function");
    };
  }

  /** The place of an input among a point's coordinates and those of its normal. */
  private static int slot(Input input) {
    return input.axis() + (input.is(Input.Kind.NORMAL) ? 3 : 0);
  }

  /**
   * A special function is resolved on a short stretch that keeps clear of its singularity at 0, if
   * it has one.
   */
  private static Range special(Node node, Range a, Range b) {
    DoubleUnaryOperator f = x -> node.apply(x, b.mid());
    boolean real = node.a() == node.b();
    if (a.width() > 1 || (!real && b.width() > 1)) {
      return Range.ANY;
    }
    DoubleSummaryStatistics seen =
        IntStream.rangeClosed(0, 8)
            .mapToDouble(k -> a.low() + a.width() * k / 8)
            .map(f)
            .summaryStatistics();
    double across = real ? 0 : node.apply(a.mid(), b.high()) - node.apply(a.mid(), b.low());
    double margin = (seen.getMax() - seen.getMin()) / 16;
    if (!Double.isFinite(seen.getSum() + across)) {
      return Range.ANY;
    }
    boolean entire =
        node.bessel() != null
            && node.bessel().order() % 1 == 0
            && Double.isFinite(node.apply(0, 0));
    Range along =
        entire || keepsClear(a) || (!real && keepsClear(b))
            ? a.smooth(f, seen.getMin() - margin, seen.getMax() + margin)
            : Range.between(seen.getMin() - margin, seen.getMax() + margin);
    return across == 0
        ? along
        : along.plus(b.scaled(across / b.width(), -across / b.width() * b.mid()));
  }

  private static boolean keepsClear(Range a) {
    return a.size() <= RATIO * a.distance();
  }

  private static Range exp(Range a) {
    return a.monotone(Math::exp, a.width() <= GROWTH);
  }

  private static Range log(Range a) {
    return a.onSide(true).monotone(Math::log, keepsClear(a));
  }

  private static Range root(Range a) {
    return a.onSide(true).monotone(Math::sqrt, keepsClear(a));
  }

  private static Range reciprocal(Range a) {
    return a.distance() > 0 ? a.monotone(x -> 1 / x, keepsClear(a)) : Range.ANY;
  }

  private static Range wave(Range a, DoubleUnaryOperator f) {
    return a.width() <= PHASE ? a.smooth(f, -1, 1) : Range.between(-1, 1);
  }

  /** A negative base has a value only with a whole exponent. */
  private static Range power(Range a, Range b) {
    if (a.low() > 0) {
      return exp(b.times(log(a)));
    }
    boolean whole = b.width() == 0 && b.mid() == Math.rint(b.mid());
    if (whole && a.high() < 0) {
      return power(a.scaled(-1, 0), b).scaled(Math.pow(-1, b.mid()), 0);
    }
    double most = Math.max(Math.pow(a.size(), b.low()), Math.pow(a.size(), b.high()));
    return b.low() > 0 ? Range.between(whole ? -most : 0, most) : Range.ANY;
  }

  /** atan2(a, b), which jumps where a changes its sign at a negative b. */
  private static Range angle(Range a, Range b) {
    boolean flat = b.low() > 0 || (b.high() < 0 && (a.low() >= 0 || a.high() < 0));
    if (!flat && a.distance() == 0) {
      return Range.between(-Math.PI, Math.PI);
    }
    Range ratio = flat ? a.times(reciprocal(b)) : b.times(reciprocal(a));
    double side = a.low() >= 0 ? Math.PI : -Math.PI;
    return ratio
        .monotone(Math::atan, ratio.width() <= Math.max(1.5, 2 * ratio.distance()))
        .scaled(flat ? 1 : -1, !flat ? side / 2 : b.low() > 0 ? 0 : side);
  }
}
