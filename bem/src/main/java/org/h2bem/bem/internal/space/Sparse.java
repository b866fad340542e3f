package org.h2bem.bem.internal.space;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2bem.bem.Space;
import org.h2bem.bem.internal.polynomial.FluxShapes;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.LinearOperator;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A real matrix by its entries, for maps between the coefficients of spaces. Entries at one place
 * add up.
 */
public final class Sparse {
  private final int rows;
  private final int columns;
  private int[] places = new int[32];
  private double[] values = new double[16];
  private int count;

  public Sparse(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** The projection of a space onto its functions of so many degrees less. */
  public static Sparse lowering(Space space, int dimension, int by) {
    if (space.isTangential()) {
      // The functions are numbered order by order.
      Numbering numbering = space.numbering();
      Sparse projection = new Sparse(space.size(), space.size());
      IntStream.range(0, numbering.functions().length)
          .filter(place -> FluxShapes.orderOf(numbering.shape(place)) <= space.degree() - by)
          .map(place -> numbering.functions()[place])
          .filter(function -> function >= 0)
          .distinct()
          .forEach(function -> projection.add(function, function, 1));
      return projection;
    }
    int n = space.shapes().count();
    int[] functions =
        IntStream.range(0, n * space.mesh().triangleCount())
            .map(k -> space.function(k / n, k % n))
            .toArray();
    return lowering(space.shapes(), functions, space.size(), dimension, by);
  }

  /**
   * The same for any numbering of so many functions.
   *
   * @param functions by face and shape; negative where there is none
   */
  public static Sparse lowering(Shapes shapes, int[] functions, int size, int dimension, int by) {
    Matrix local = shapes.lowering(by);
    Sparse projection = new Sparse(dimension * size, dimension * size);
    BitSet seen = new BitSet();
    for (int k = 0, n = shapes.count(); k < functions.length; k++) {
      int row = functions[k];
      if (row < 0 || seen.get(row)) {
        continue;
      }
      seen.set(row);
      for (int b = 0; b < n; b++) {
        int column = functions[k - k % n + b];
        double value = local.get(k % n, b);
        for (int c = 0; c < dimension && column >= 0 && Math.abs(value) > 1e-13; c++) {
          projection.add(dimension * row + c, dimension * column + c, value);
        }
      }
    }
    return projection;
  }

  public void add(int row, int column, double value) {
    if (count == values.length) {
      places = Arrays.copyOf(places, 4 * count);
      values = Arrays.copyOf(values, 2 * count);
    }
    places[2 * count] = row;
    places[2 * count + 1] = column;
    values[count++] = value;
  }

  /** The same map for each of so many components, which stand side by side. */
  public Sparse expanded(int dimension) {
    Sparse all = new Sparse(dimension * rows, dimension * columns);
    forEach(
        (row, column, value) ->
            IntStream.range(0, dimension)
                .forEach(c -> all.add(dimension * row + c, dimension * column + c, value)));
    return all;
  }

  /** Takes an entry. */
  public interface Visitor {
    void accept(int row, int column, double value);
  }

  public void forEach(Visitor visitor) {
    for (int k = 0; k < count; k++) {
      visitor.accept(places[2 * k], places[2 * k + 1], values[k]);
    }
  }

  public ComplexVector apply(ComplexVector x) {
    return times(x, 0, rows);
  }

  public ComplexVector applyTransposed(ComplexVector x) {
    return times(x, 1, columns);
  }

  private ComplexVector times(ComplexVector x, int to, int size) {
    return Entries.map(
        x,
        part -> {
          double[] y = new double[size];
          for (int k = 0; k < count; k++) {
            y[places[2 * k + to]] += values[k] * part[places[2 * k + 1 - to]];
          }
          return y;
        });
  }

  public LinearOperator operator() {
    return LinearOperator.of(rows, columns, false, this::apply);
  }

  public LinearOperator transposed() {
    return LinearOperator.of(columns, rows, false, this::applyTransposed);
  }

  /** From the coefficients of a space to those of its functions on some parts. */
  public static Sparse restriction(Space whole, Space part) {
    int n = whole.shapes().count();
    int[] source = new int[part.size()];
    IntStream.range(0, n * whole.mesh().triangleCount())
        .filter(k -> part.function(k / n, k % n) >= 0)
        .forEach(k -> source[part.function(k / n, k % n)] = whole.function(k / n, k % n));
    Sparse map = new Sparse(part.size(), whole.size());
    IntStream.range(0, source.length).forEach(row -> map.add(row, source[row], 1));
    return map;
  }
}
