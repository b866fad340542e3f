package org.h2bem.core.internal.functions;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.BasisTree;
import org.h2bem.core.internal.basis.ClusterBasis;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.BlockSource;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.GoalSource;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.jspecify.annotations.Nullable;

/** A square matrix whose four quadrants come from sources of their own, on the {@link Halves}. */
final class Joined implements GoalSource<Joined.Part<?>> {
  private final Goal goal;
  private final Frame frame;
  private final List<BlockSource<?>> quadrants;

  /** A block of the whole with its state in a quadrant's source; the root has neither. */
  record Part<S>(Cluster t, Cluster r, @Nullable BlockSource<S> source, @Nullable S state) {
    static <S> Part<S> rootOf(Cluster t, Cluster r, BlockSource<S> source) {
      return new Part<>(t, r, source, source.root());
    }

    List<Part<?>> split() {
      List<S> states = requireNonNull(source).split(requireNonNull(state));
      return IntStream.range(0, states.size())
          .<Part<?>>mapToObj(
              c -> new Part<>(t.part(c / r.parts()), r.part(c % r.parts()), source, states.get(c)))
          .toList();
    }

    CondensedBlock farfield() {
      return requireNonNull(source).farfield(requireNonNull(state));
    }

    Matrix nearfield() {
      return requireNonNull(source).nearfield(requireNonNull(state));
    }
  }

  /** The quadrants row by row. */
  Joined(ClusterTree tree, List<BlockSource<?>> quadrants, Goal goal, Dense dense) {
    this.goal = goal;
    this.quadrants = quadrants;
    frame = new Frame(new ClusterBasis(tree), dense);
  }

  @Override
  public Goal goal() {
    return goal;
  }

  @Override
  public Part<?> root() {
    return new Part<>(frame.basis().tree().root(), frame.basis().tree().root(), null, null);
  }

  @Override
  public List<Part<?>> split(Part<?> part) {
    return part.source != null
        ? part.split()
        : IntStream.range(0, 4)
            .<Part<?>>mapToObj(
                c -> Part.rootOf(part.t.part(c / 2), part.r.part(c % 2), quadrants.get(c)))
            .toList();
  }

  @Override
  public CondensedBlock farfield(Part<?> part) {
    CondensedBlock block = part.farfield();
    return new CondensedBlock(
        BasisTree.nearfield(frame, part.t, block.rowFactor().toYield()),
        block.link(),
        BasisTree.nearfield(frame, part.r, block.columnFactor().toYield()),
        block.scale(),
        block.norm(),
        block.error());
  }

  @Override
  public Matrix nearfield(Part<?> part) {
    return part.nearfield();
  }
}
