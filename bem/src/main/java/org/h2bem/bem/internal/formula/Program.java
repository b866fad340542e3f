package org.h2bem.bem.internal.formula;

import static org.h2bem.bem.internal.kernel.Scratch.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.h2bem.bem.PointPairs;
import org.h2bem.bem.internal.formula.Graph.Node;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.special.Table;

/** The nodes that some expressions need, run in order as loops over a whole batch. */
final class Program {
  private final List<Step> steps = new ArrayList<>();

  /** The step of each expression. */
  private final int[] results;

  /** For each step, the expression that it is, or −1. */
  private final int[] outputs;

  /** The steps that take the sine or the cosine of what an earlier one took the other of. */
  private final BitSet secondWave = new BitSet();

  /** Operands are step numbers. A constant operand of the four basic operations is not an array. */
  private record Step(Node node, int a, int b, double left, double right, int slot) {}

  /** By step, those of the costly functions of one real number, or of r alone. */
  private final Map<Integer, Table> tables = new HashMap<>();

  /** The steps whose table is one of r. */
  private final BitSet radial = new BitSet();

  Program(Graph graph, int[] roots) {
    int root = Arrays.stream(roots).max().orElseThrow();
    int[] lastUse = new int[root + 1];
    Arrays.stream(roots).forEach(node -> lastUse[node] = root + 1);
    for (int i = root; i >= 0; i--) {
      for (int operand : lastUse[i] > 0 ? arrayOperands(graph, graph.node(i)) : new int[0]) {
        lastUse[operand] = Math.max(lastUse[operand], i);
      }
    }
    int[] stepOf = new int[root + 1];
    Arrays.fill(stepOf, -1);
    BitSet busy = new BitSet();
    for (int i = 0; i <= root; i++) {
      if (lastUse[i] == 0) {
        continue;
      }
      Node node = graph.node(i);
      int[] operands = arrayOperands(graph, node);
      for (int operand : operands) {
        busy.set(steps.get(stepOf[operand]).slot, lastUse[operand] > i);
      }
      int slot = busy.nextClearBit(0);
      busy.set(slot);
      stepOf[i] = steps.size();
      if (node.a() < 0) {
        steps.add(new Step(node, -1, -1, 0, 0, slot));
      } else {
        int a = Arrays.stream(operands).anyMatch(o -> o == node.a()) ? stepOf[node.a()] : -1;
        int b = Arrays.stream(operands).anyMatch(o -> o == node.b()) ? stepOf[node.b()] : -1;
        steps.add(
            new Step(
                node,
                a,
                b,
                graph.node(node.a()).constant(),
                graph.node(node.b()).constant(),
                slot));
      }
    }
    BitSet turned = new BitSet();
    for (int i = 0; i < steps.size(); i++) {
      Node node = steps.get(i).node;
      if (node.operation().isCostly() && node.a() == node.b()) {
        tables.put(i, Table.of(x -> node.apply(x, x)));
      } else if (node.operation().isCostly() && graph.isRadial(node)) {
        radial.set(i);
        tables.put(i, Table.of(r -> graph.valueAt(node, r)));
      }
      if (isWave(steps.get(i))) {
        secondWave.set(i, turned.get(steps.get(i).a));
        turned.set(steps.get(i).a);
      }
    }
    results = Arrays.stream(roots).map(node -> stepOf[node]).toArray();
    outputs = new int[steps.size()];
    Arrays.fill(outputs, -1);
    IntStream.range(0, roots.length).forEach(k -> outputs[results[k]] = k);
  }

  private static int[] arrayOperands(Graph graph, Node node) {
    return IntStream.of(node.a(), node.b())
        .filter(
            operand ->
                operand >= 0
                    && (node.operation().compareTo(Operation.DIVIDE) > 0
                        || !graph.node(operand).isConstant()))
        .toArray();
  }

  boolean usesOnly(Predicate<Input> allowed) {
    return steps.stream()
        .allMatch(
            step -> step.node.operation() != Operation.INPUT || allowed.test(step.node.input()));
  }

  /** Whether all operations are smooth everywhere, but for divisions by an input. */
  boolean isEntire() {
    return steps.stream()
        .allMatch(
            step ->
                switch (step.node.operation()) {
                  case CONSTANT, INPUT, ADD, SUBTRACT, MULTIPLY, EXP, SIN, COS -> true;
                  case DIVIDE ->
                      step.b < 0 || steps.get(step.b).node.operation() == Operation.INPUT;
                  default -> false;
                });
  }

  boolean isCostly() {
    return steps.stream().anyMatch(step -> step.node.operation().isCostly());
  }

  void run(PointPairs pairs, double[][] out) {
    run(input -> input.of(pairs), pairs.size(), out);
  }

  void run(Function<Input, double[]> inputs, int n, double[][] out) {
    Scratch scratch = Scratch.ofThread();
    double[][] values = new double[steps.size()][];
    for (int i = 0; i < values.length; i++) {
      Step step = steps.get(i);
      if (step.node.operation() == Operation.INPUT) {
        values[i] = inputs.apply(step.node.input());
        continue;
      }
      values[i] = outputs[i] >= 0 ? out[outputs[i]] : scratch.array(step.slot, n);
      if (step.node.isConstant()) {
        Arrays.fill(values[i], 0, n, step.node.constant());
      } else if (step.node.operation().isCostly() && tables.containsKey(i)) {
        tables
            .get(i)
            .values(
                radial.get(i) ? inputs.apply(Input.R) : values[step.a],
                n,
                new double[][] {values[i]});
      } else if (isWave(step)) {
        // The first of the two leaves the other in an array of its own.
        boolean sine = step.node.operation() == Operation.SIN;
        double[] other = scratch.array(steps.size() + step.a, n);
        if (secondWave.get(i)) {
          System.arraycopy(other, 0, values[i], 0, n);
        } else {
          LANES.sineAndCosine(
              values[step.a], sine ? values[i] : other, sine ? other : values[i], n);
        }
      } else if (step.a < 0 || step.b < 0) {
        withConstant(step, values[Math.max(step.a, step.b)], values[i], n);
      } else {
        withArrays(step.node, values[step.a], values[step.b], values[i], n);
      }
    }
    for (int k = 0; k < out.length; k++) {
      if (values[results[k]] != out[k]) {
        System.arraycopy(values[results[k]], 0, out[k], 0, n);
      }
    }
  }

  private static void withConstant(Step step, double[] x, double[] out, int n) {
    boolean first = step.a < 0;
    double c = first ? step.left : step.right;
    Operation operation = step.node.operation();
    if (operation == Operation.ADD) {
      LANES.affine(x, 1, c, out, n);
    } else if (operation == Operation.SUBTRACT) {
      LANES.affine(x, first ? -1 : 1, first ? c : -c, out, n);
    } else if (operation == Operation.DIVIDE && first) {
      LANES.reciprocal(c, x, out, n);
    } else {
      LANES.affine(x, operation == Operation.DIVIDE ? 1 / c : c, 0, out, n);
    }
  }

  private static void withArrays(Node node, double[] a, double[] b, double[] out, int n) {
    switch (node.operation()) {
      case ADD -> LANES.add(a, 1, b, out, n);
      case SUBTRACT -> LANES.add(a, -1, b, out, n);
      case MULTIPLY -> LANES.multiply(a, b, out, n);
      case DIVIDE -> LANES.divide(a, b, out, n);
      case SQRT -> LANES.sqrt(a, out, n);
      case EXP -> LANES.exp(a, out, n);

      case LOG -> LANES.log(a, out, n);
      default -> {
        for (int i = 0; i < n; i++) {
          out[i] = node.apply(a[i], b[i]);
        }
      }
    }
  }

  private static boolean isWave(Step step) {
    return step.node.operation() == Operation.SIN || step.node.operation() == Operation.COS;
  }
}
