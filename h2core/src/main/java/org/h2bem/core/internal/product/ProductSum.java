package org.h2bem.core.internal.product;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.GoalSource;
import org.h2bem.core.internal.compress.Recompression;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/** X Y + W, truncated once, with the bound relative to the blocks of the result. */
public final class ProductSum implements GoalSource<ProductSum.State> {
  private final Multiplication product;
  private final Summation addend;
  private final Dense dense;

  /** One block of both terms. */
  public record State(Accumulator product, Summation.Part addend) {}

  public ProductSum(
      NestedMatrix x,
      NestedMatrix y,
      NestedMatrix w,
      Goal goal,
      boolean linear,
      Dense dense,
      Workers workers) {
    product =
        new Multiplication(
            x, y, goal, linear, Granularity.forRank(x.rowBasis().typicalRank()), dense, workers);
    addend = new Summation(List.of(w), goal, dense);
    this.dense = dense;
  }

  public static NestedMatrix of(
      NestedMatrix x,
      NestedMatrix y,
      NestedMatrix w,
      BiPredicate<Cluster, Cluster> admissible,
      Goal goal,
      Dense dense,
      Workers workers) {
    ProductSum source =
        new ProductSum(x, y, w, goal, Multiplication.prefersLinear(x), dense, workers);
    return Recompression.of(
        BlockTree.of(x.blocks().rowTree(), y.blocks().columnTree(), admissible),
        source,
        goal.tolerance(),
        dense,
        workers);
  }

  @Override
  public String activity() {
    return product.activity();
  }

  @Override
  public Goal goal() {
    return product.goal();
  }

  @Override
  public State root() {
    return new State(product.root(), addend.root());
  }

  @Override
  public List<State> split(State state) {
    List<Accumulator> products = product.split(state.product);
    List<Summation.Part> addends = addend.split(state.addend);
    return IntStream.range(0, products.size())
        .mapToObj(c -> new State(products.get(c), addends.get(c)))
        .toList();
  }

  @Override
  public CondensedBlock farfield(State state) {
    return product.farfield(
        state.product, (block, cutoff) -> addend.plus(block, state.addend, cutoff));
  }

  @Override
  public Matrix nearfield(State state) {
    Matrix sum = product.nearfield(state.product);
    dense.add(1, addend.nearfield(state.addend), sum);
    return sum;
  }
}
