package org.h2bem.core.internal.basis;

import static org.h2bem.core.internal.RandomMatrices.DENSE;
import static org.h2bem.core.internal.RandomMatrices.assertClose;
import static org.h2bem.core.internal.RandomMatrices.minus;
import static org.h2bem.core.internal.RandomMatrices.times;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.h2bem.core.internal.RandomMatrices;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.parallel.Slots;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.core.internal.tree.ClusterTree;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

/** Each operation against the yield, which is computed here from its definition. */
class BasisTreeTest {
  private static final int ROUNDS = 25;
  private static final int COLUMNS = 4;

  private RandomMatrices random;
  private Random shape;
  private Frame frame;
  private Cluster root;

  private record Sample(BasisTree tree, Matrix value) {}

  @BeforeEach
  void makeBasis(RepetitionInfo round) {
    random = new RandomMatrices(round.getCurrentRepetition());
    shape = new Random(7919L * round.getCurrentRepetition());
    ClusterTree tree = random.tree(300, 9);
    frame = new Frame(random.basis(tree, 5), DENSE);
    root = tree.root();
  }

  private Matrix basisOf(Cluster t) {
    return t.isLeaf()
        ? frame.basis().stored(t)
        : Matrix.stack(
            t.children().stream()
                .map(child -> times(basisOf(child), frame.basis().transfer(child)))
                .toList());
  }

  private Sample sample(Cluster t) {
    Sample plain = plainSample(t, shape.nextInt(t.isLeaf() ? 4 : 12));
    Matrix m = random.matrix(COLUMNS, COLUMNS).scale(0.5);
    return shape.nextBoolean() ? plain : new Sample(plain.tree.mul(m), times(plain.value, m));
  }

  private Sample plainSample(Cluster t, int kind) {
    if (kind == 0) {
      return new Sample(BasisTree.zero(frame, t, COLUMNS), Matrix.zeros(t.size(), COLUMNS));
    }
    if (kind == 1) {
      Matrix n = random.matrix(t.size(), COLUMNS);
      return new Sample(BasisTree.nearfield(frame, t, n), n.copy());
    }
    if (kind < 4) {
      Matrix c = random.matrix(frame.basis().rank(t), COLUMNS);
      return new Sample(BasisTree.uniform(frame, t, c), times(basisOf(t), c));
    }
    List<Sample> parts = t.children().stream().map(this::sample).toList();
    return new Sample(
        BasisTree.stack(t, parts.stream().map(Sample::tree).toList()),
        Matrix.stack(parts.stream().map(Sample::value).toList()));
  }

  @RepeatedTest(ROUNDS)
  void finishSplitAndMulKeepTheYield() {
    Sample a = sample(root);
    Matrix x = random.matrix(COLUMNS, 7);
    assertClose(a.value, a.tree.toYield());
    assertClose(a.value, a.tree.finish().toYield());
    assertClose(a.value, a.tree.split().toYield());
    assertClose(times(a.value, x), a.tree.mul(x).toYield());
  }

  @RepeatedTest(ROUNDS)
  void restrictTakesTheChildsRows() {
    Sample a = sample(root);
    for (int i = 0; i < 2; i++) {
      assertClose(root.rowsOf(root.part(i), a.value), a.tree.restrict(i).toYield());
    }
  }

  @RepeatedTest(ROUNDS)
  void addSumsTheYieldsAndChangesNoOperand() {
    List<Sample> terms = List.of(sample(root), sample(root), sample(root));
    Matrix rest = BasisTree.add(terms.stream().map(Sample::tree).toList()).toYield();
    for (Sample term : terms) {
      assertClose(term.value, term.tree.toYield());
      rest = minus(rest, term.value);
    }
    assertTrue(rest.maxAbs() < 1e-11);
  }

  @RepeatedTest(ROUNDS)
  void coordinatesKeepInnerProducts() {
    Sample a = sample(root);
    Sample b = sample(root);
    Cut cut = Cut.of(List.of(a.tree, b.tree));
    Matrix first = cut.coordinates(List.of(a.tree));
    assertClose(
        times(a.value.transpose(), b.value),
        times(first.transpose(), cut.coordinates(List.of(b.tree))));
    assertClose(a.value, cut.tree(first).toYield());
  }

  @RepeatedTest(3)
  void basisProductsMatchTheExpandedBases() {
    ClusterBasis other = random.basis(frame.basis().tree(), 6);
    Slots<Matrix> products = frame.basis().products(other, DENSE, new Workers(1));
    for (Cluster s : other.tree().clusters()) {
      assertClose(
          times(basisOf(s).transpose(), new Frame(other, DENSE).expanded(s)), products.get(s.id()));
    }
  }
}
