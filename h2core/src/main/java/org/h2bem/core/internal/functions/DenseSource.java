package org.h2bem.core.internal.functions;

import java.util.List;
import java.util.stream.IntStream;
import org.h2bem.core.internal.basis.Frame;
import org.h2bem.core.internal.compress.BlockSource;
import org.h2bem.core.internal.compress.CondensedBlock;
import org.h2bem.core.internal.compress.Goal;
import org.h2bem.core.internal.compress.LowRank;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;

/** A dense square matrix, block by block. */
record DenseSource(Matrix matrix, Frame frame, Goal goal) implements BlockSource<DenseSource.Pair> {
  record Pair(Cluster t, Cluster r) {}

  @Override
  public boolean isSymmetric() {
    return goal.symmetric();
  }

  @Override
  public boolean isComplex() {
    return goal.complex();
  }

  @Override
  public Pair root() {
    return new Pair(frame.basis().tree().root(), frame.basis().tree().root());
  }

  @Override
  public List<Pair> split(Pair pair) {
    int parts = pair.r.parts();
    return IntStream.range(0, pair.t.parts() * parts)
        .mapToObj(c -> new Pair(pair.t.part(c / parts), pair.r.part(c % parts)))
        .toList();
  }

  @Override
  public CondensedBlock farfield(Pair pair) {
    return goal.reach(
        cutoff -> LowRank.ofDense(frame, pair.t, frame, pair.r, nearfield(pair), cutoff));
  }

  @Override
  public Matrix nearfield(Pair pair) {
    return matrix
        .rowRange(pair.t.start(), pair.t.end())
        .columnRange(pair.r.start(), pair.r.end())
        .copy();
  }
}
