package org.h2bem.bem.internal.expression;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2bem.bem.Expression;
import org.h2bem.bem.Galerkin;
import org.h2bem.bem.Operator;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.kernel.Complex;
import org.h2bem.bem.internal.kernel.Integrand;
import org.h2bem.bem.internal.space.Gram;
import org.h2bem.core.H2Matrix;
import org.h2bem.core.internal.tree.ClusterTree;

/**
 * What the names of operators stand for. Two digits give the degrees of the rows and the columns,
 * and r stands for Raviart–Thomas fields.
 */
public final class Operands {
  /** The names that no parameter can take. */
  public static final Set<String> PLAIN = Set.of("G", "K", "M", "I");

  /** The names that give way to a parameter. */
  public static final Set<String> WITH_SPACES =
      Stream.concat(
              Stream.of("W", "E", "H", "N", "Mrr"),
              Stream.of("G", "K", "M")
                  .flatMap(name -> Stream.of("00", "01", "10", "11").map(name::concat)))
          .collect(Collectors.toUnmodifiableSet());

  private final Expression.Operators source;
  private final Assembler assembler;

  /** The degree that the digit 0 stands for; negative for flat constants. */
  private final int densities;

  private final Map<Character, Space> spaces = new HashMap<>();

  Operands(Expression.Operators source, int densities) {
    this.densities = densities;
    this.source = source;
    assembler = source.galerkin().assembler();
  }

  /** The two digits of a name. */
  static String degrees(String name) {
    return "EHN".contains(name)
        ? "rr"
        : name.equals("W") ? "11" : name.length() == 3 ? name.substring(1) : "00";
  }

  Space space(char degree) {
    return spaces.computeIfAbsent(
        degree,
        key ->
            key == 'r'
                ? (densities < 0
                    ? Space.edges(assembler.mesh())
                    : Space.raviartThomas(assembler.mesh(), densities))
                : densities < 0
                    ? (key == '0'
                        ? Space.constant(assembler.mesh())
                        : Space.linear(assembler.mesh()))
                    : key == '0'
                        ? Space.discontinuous(assembler.mesh(), densities)
                        : Space.continuous(assembler.mesh(), densities + 1));
  }

  int dimension() {
    return source.kernel().dimension();
  }

  /** Whether M between two densities is the diagonal of {@link #areas}. */
  boolean hasDiagonalMass() {
    return densities < 1 || !space('0').isCurved();
  }

  double[] areas() {
    return new Gram(assembler.panels(densities >= 0), space('0').shapes(), dimension()).areas();
  }

  H2Matrix mass(String degrees) {
    return assembler.mass(space(degrees.charAt(0)), space(degrees.charAt(1)), dimension());
  }

  /** W, E, H or N. */
  H2Matrix other(String name) {
    Galerkin galerkin =
        source.galerkin().between(space(degrees(name).charAt(0)), space(degrees(name).charAt(1)));
    return name.equals("N")
        ? assembler.turnedMass(space('r'), space('r'))
        : (name.equals("W")
                ? Operator.HYPERSINGULAR
                : name.equals("E") ? Operator.ELECTRIC : Operator.MAGNETIC)
            .assemble(galerkin, source.kernel(), source.tolerance());
  }

  /** αG + βK. */
  H2Matrix layers(String degrees, Complex alpha, Complex beta) {
    if (!beta.isZero()) {
      assembler.requireOrientation("double layer");
    }
    return assembler.assemble(
        assembler.layers(
            space(degrees.charAt(0)),
            space(degrees.charAt(1)),
            Integrand.of(source.kernel(), alpha, beta),
            source.tolerance()));
  }

  /** The degree of the space whose tree a matrix has on one side, if there is one. */
  Optional<Character> degreeOf(ClusterTree tree, boolean complex) {
    return Stream.of('0', '1', 'r')
        .filter(
            degree ->
                (degree != 'r' || densities <= Space.MAX_FIELD_DEGREE)
                    && assembler
                        .unknowns(space(degree))
                        .tree()
                        .expanded(dimension() * (complex ? 2 : 1))
                        .canMeet(tree))
        .findFirst();
  }
}
