package org.h2bem.bem.internal.expression;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.h2bem.bem.Expression;
import org.h2bem.bem.internal.formula.OperatorGraph;
import org.h2bem.bem.internal.formula.OperatorGraph.Node;
import org.h2bem.bem.internal.formula.OperatorGraph.Term;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.Product;
import org.h2bem.core.ProductMethod;
import org.h2bem.core.Tolerance;
import org.jspecify.annotations.Nullable;

/**
 * Works through an {@link Expression}. Diagonal operators stay vectors, so that all they do is
 * exact.
 */
public final class Evaluation {
  private final OperatorGraph graph;
  private final @Nullable Operands operands;
  private final Spaces spaces;
  private final Map<String, H2Matrix> given;
  private final Tolerance tolerance;
  private final Products products;
  private final Consumer<Expression.Step> listener;
  private final Map<Integer, Value> known = new HashMap<>();
  private final int[] uses;
  private String lastTold = "";

  /**
   * A matrix, or without one a real diagonal. A single number there is a multiple of I on any
   * space.
   */
  private record Value(@Nullable H2Matrix matrix, double[] diagonal) {
    static Value of(H2Matrix matrix) {
      return new Value(matrix, new double[0]);
    }

    double[] entries(int length) {
      return diagonal.length == length ? diagonal : Entries.filled(length, diagonal[0]);
    }

    Value with(Value other, DoubleBinaryOperator operation) {
      int length = Math.max(diagonal.length, other.diagonal.length);
      double[] mine = entries(length);
      double[] theirs = other.entries(length);
      return new Value(
          null,
          IntStream.range(0, length)
              .mapToDouble(i -> operation.applyAsDouble(mine[i], theirs[i]))
              .toArray());
    }
  }

  /** How products are computed. Only the standard way uses symmetry and joins them with sums. */
  public record Products(ProductMethod method, boolean verified) {
    boolean isStandard() {
      return method == ProductMethod.LINEAR && !verified;
    }
  }

  public Evaluation(
      OperatorGraph graph,
      Products products,
      Expression.@Nullable Operators operators,
      int degree,
      Map<String, H2Matrix> given,
      Tolerance tolerance,
      Consumer<Expression.Step> listener) {
    this.products = products;
    this.graph = graph;
    operands = operators == null ? null : new Operands(operators, degree);
    spaces = new Spaces(graph, operands, given);
    this.given = given;
    this.tolerance = tolerance;
    this.listener = listener;
    uses = new int[graph.nodes().size()];
    graph.nodes().forEach(node -> node.operands().forEach(term -> uses[term.node()]++));
  }

  public H2Matrix run(Term root, String text) {
    H2Matrix result = matrix(value(root));
    if (!lastTold.equals(text.strip())) {
      listener.accept(
          new Expression.Step(
              text.strip(), 0, result.storageBytes(), result.norm(), 0, result.structure()));
    }
    return result;
  }

  private Value value(Term term) {
    Value value = known.get(term.node());
    value = value == null ? compute(term.node()) : value;
    known.put(term.node(), value);
    if (--uses[term.node()] <= 0) {
      known.remove(term.node());
    }
    return scaled(value, term);
  }

  private Value scaled(Value value, Term factor) {
    if (factor.im() != 0) {
      return Value.of(matrix(value).scaled(factor.re(), factor.im()));
    }
    return factor.re() == 1
        ? value
        : value.matrix == null
            ? new Value(null, Entries.scaled(value.diagonal, factor.re()))
            : Value.of(value.matrix.scaled(factor.re()));
  }

  private Value compute(int id) {
    Node node = graph.nodes().get(id);
    List<Term> operands = node.operands();
    if (operands.isEmpty()) {
      return named(id, node.operation());
    }
    Complex[] layers = node.operation().equals("+") ? layers(id, true) : null;
    Operands source = this.operands;
    if (layers != null && source != null) {
      H2Matrix sum = matrix(measured(id, () -> source.layers(spaces.of(id), layers[0], layers[1])));
      return Value.of(
          layers[2].isZero()
              ? sum
              : sum.plusDiagonal(Entries.scaled(source.areas(), layers[2].re())));
    }
    if (node.operation().equals("+")) {
      return isLoneProduct(operands.get(1))
          ? sum(id, operands.get(1), operands.get(0))
          : sum(id, operands.get(0), operands.get(1));
    }
    Value x = value(operands.get(0));
    H2Matrix a = x.matrix;
    return switch (node.operation()) {
      case "*" -> product(id, x, value(operands.get(1)));
      case "'" -> a == null ? x : Value.of(a.transpose());
      case "conj" -> a == null ? x : Value.of(a.adjoint().transpose());
      case "inv" -> a == null ? entrywise(id, x, d -> 1 / d) : inverse(id, a);
      case "sqrt" ->
          a == null ? entrywise(id, x, Math::sqrt) : measured(id, () -> a.sqrt(tolerance));
      default -> a == null ? entrywise(id, x, Math::exp) : measured(id, () -> a.exp(tolerance));
    };
  }

  /**
   * The vector that A⁻¹ magnifies most shows whether A is singular within its error. With random
   * signs, it shows the size of A where it lives.
   */
  private Value inverse(int id, H2Matrix a) {
    Value value = measured(id, () -> a.inverse(tolerance));
    H2Matrix inverse = matrix(value);
    SplittableRandom random = new SplittableRandom(1);
    double[] signs = random.ints(a.rows(), 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    double[] ones = Arrays.stream(signs).map(Math::abs).toArray();
    ComplexVector v = ComplexVector.of(random.doubles(a.rows(), -1, 1).toArray());
    for (H2Matrix step : List.of(inverse, inverse.adjoint(), inverse)) {
      v = step.apply(Entries.times(v, new Complex(1 / Entries.norm(v, ones), 0)));
    }
    if (Entries.norm(a.apply(v), ones)
        <= a.tolerance() * Entries.norm(a.apply(Entries.weighted(v, signs)), ones)) {
      a.notice(
          graph.text(id).text()
              + " inverts a matrix that is singular within its own error, so the largest part of the result comes from that error");
    }
    return value;
  }

  /**
   * α, β and a real γ if a node is αG + βK + γM, and nothing else needs its parts. At the top, α
   * and β must not be 0.
   */
  private Complex @Nullable [] layers(int id, boolean top) {
    Node node = graph.nodes().get(id);
    Complex[] factors = {Complex.ZERO, Complex.ZERO, Complex.ZERO};
    int place = node.operands().isEmpty() ? "GKM".indexOf(node.operation().charAt(0)) : -1;
    place =
        place == 2
                && !(spaces.of(id).equals("00") && operands != null && operands.hasDiagonalMass())
            ? -1
            : place;
    if (given.containsKey(node.operation())
        || (place < 0 && !node.operation().equals("+"))
        || (!top && place != 2 && (uses[id] > 1 || known.containsKey(id)))) {
      return null;
    }
    if (place >= 0) {
      factors[place] = Complex.ONE;
    }
    for (Term term : node.operands()) {
      Complex[] part = layers(term.node(), false);
      if (part == null) {
        return null;
      }
      Arrays.setAll(
          factors, k -> factors[k].plus(part[k].times(new Complex(term.re(), term.im()))));
    }
    return top && (factors[0].isZero() || factors[1].isZero() || factors[2].im() != 0)
        ? null
        : factors;
  }

  private Value named(int id, String name) {
    H2Matrix matrix = given.get(name);
    if (matrix != null) {
      return Value.of(matrix);
    }
    if (name.equals("I")) {
      return new Value(null, new double[] {1});
    }
    Operands source = operands;
    if (source == null) {
      throw new IllegalArgumentException(name + " needs a mesh");
    }
    String degrees = Operands.degrees(name);
    return switch (name.charAt(0)) {
      case 'M' ->
          degrees.equals("00") && source.hasDiagonalMass()
              ? new Value(null, source.areas())
              : Value.of(source.mass(degrees));
      case 'N' -> Value.of(source.other(name));
      case 'W', 'E', 'H' -> measured(id, () -> source.other(name));
      case 'G' -> measured(id, () -> source.layers(degrees, Complex.ONE, Complex.ZERO));
      default -> measured(id, () -> source.layers(degrees, Complex.ZERO, Complex.ONE));
    };
  }

  private Value entrywise(int id, Value x, DoubleUnaryOperator function) {
    double[] diagonal = Arrays.stream(x.diagonal).map(function).toArray();
    if (!Arrays.stream(diagonal).allMatch(Double::isFinite)) {
      throw new ArithmeticException(
          graph.text(id).text()
              + ": the diagonal matrix is singular, indefinite or too large for this");
    }
    return new Value(null, diagonal);
  }

  private Value product(int id, Value x, Value y) {
    H2Matrix a = x.matrix;
    H2Matrix b = y.matrix;
    if (a != null && b != null) {
      return products.verified
          ? verified(id, a, b)
          : checked(
              id,
              () ->
                  products.isStandard()
                      ? a.times(b, tolerance)
                      : a.multiply(b, tolerance, products.method).matrix(),
              v -> a.apply(b.apply(v)));
    }
    if (a == null && b == null) {
      return x.with(y, (p, q) -> p * q);
    }
    H2Matrix full = a == null ? requireNonNull(b) : a;
    return Value.of(
        full.scaled(
            a == null ? x.entries(full.rows()) : Entries.filled(full.rows(), 1),
            a == null ? Entries.filled(full.columns(), 1) : y.entries(full.columns())));
  }

  private Value verified(int id, H2Matrix a, H2Matrix b) {
    List<Product> made = new ArrayList<>();
    return step(
        id,
        () -> {
          made.add(a.multiply(b, tolerance, products.method));
          return made.get(0).matrix();
        },
        result -> {
          double worst = Arrays.stream(made.get(0).blockErrors()).max().orElseThrow();
          if (!(worst <= tolerance.value())) {
            throw new ArithmeticException(
                "the contract is broken: a block of "
                    + graph.text(id).text()
                    + " has the relative error "
                    + worst);
          }
          return worst;
        });
  }

  private boolean isLoneProduct(Term term) {
    return products.isStandard()
        && graph.nodes().get(term.node()).operation().equals("*")
        && uses[term.node()] == 1
        && !known.containsKey(term.node());
  }

  private Value sum(int id, Term first, Term second) {
    Value w = value(second);
    H2Matrix addend = w.matrix;
    if (addend == null || !isLoneProduct(first)) {
      return sum(id, value(first), w);
    }
    List<Term> factors = graph.nodes().get(first.node()).operands();
    Value x = value(factors.get(0).times(first, factors.get(0).node()));
    Value y = value(factors.get(1));
    H2Matrix a = x.matrix;
    H2Matrix b = y.matrix;
    return a == null || b == null
        ? sum(id, product(first.node(), x, y), w)
        : checked(
            id,
            () -> a.timesPlus(b, addend, tolerance),
            v -> Entries.plus(a.apply(b.apply(v)), addend.apply(v)));
  }

  private Value sum(int id, Value x, Value y) {
    H2Matrix a = x.matrix;
    H2Matrix b = y.matrix;
    if (a != null && b != null) {
      return checked(id, () -> a.plus(b, tolerance), v -> Entries.plus(a.apply(v), b.apply(v)));
    }
    if (a == null && b == null) {
      return x.with(y, Double::sum);
    }
    return Value.of(
        a == null
            ? requireNonNull(b).plusDiagonal(x.entries(b.rows()))
            : a.plusDiagonal(y.entries(a.rows())));
  }

  private Value measured(int id, Supplier<H2Matrix> operation) {
    return step(id, operation, result -> result.measuredError().orElseThrow());
  }

  private Value checked(
      int id, Supplier<H2Matrix> operation, UnaryOperator<ComplexVector> exactly) {
    return step(
        id,
        operation,
        result -> {
          ComplexVector v =
              ComplexVector.of(new SplittableRandom(1).doubles(result.columns(), -1, 1).toArray());
          ComplexVector exact = exactly.apply(v);
          double[] ones = DoubleStream.generate(() -> 1).limit(result.rows()).toArray();
          double error = Entries.norm(Entries.minus(result.apply(v), exact), ones);
          return error == 0 ? 0 : error / Math.max(Entries.norm(exact, ones), error);
        });
  }

  private Value step(int id, Supplier<H2Matrix> operation, ToDoubleFunction<H2Matrix> error) {
    OperatorGraph.Written written = graph.text(id);
    long start = System.nanoTime();
    H2Matrix result;
    try {
      result = operation.get();
    } catch (ArithmeticException failed) {
      throw new ArithmeticException(written.text() + ": " + failed.getMessage());
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    listener.accept(
        new Expression.Step(
            written.text(),
            seconds,
            result.storageBytes(),
            written.factor() * result.norm(),
            error.applyAsDouble(result),
            result.structure()));
    lastTold = written.text();
    return Value.of(result);
  }

  private H2Matrix matrix(Value value) {
    return value.matrix != null ? value.matrix : identityLike(value);
  }

  /** I alone lives on linear functions or on fields if the whole expression does. */
  private H2Matrix identityLike(Value value) {
    String whole = spaces.of(graph.nodes().size() - 1);
    boolean joined = value.diagonal.length == 1 && (whole.equals("11") || whole.equals("rr"));
    H2Matrix zero =
        (operands != null
                ? operands.mass(joined ? whole : "00")
                : given.values().stream()
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("the expression needs a mesh")))
            .scaled(0);
    return zero.plusDiagonal(value.entries(zero.rows()));
  }
}
