package org.h2bem.mesh.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3d;

/** Finds the pairs of triangles whose bounding boxes meet, by a tree of boxes. */
final class BoxTree {
  private static final int LEAF_SIZE = 8;

  /** Six numbers a triangle: the lower corner, then the upper. */
  private final double[] boxes;

  private final int[] order;

  /** Is told a pair of triangles. */
  interface Pairs {
    void accept(int first, int second);
  }

  private record Node(int start, int end, double[] box, List<Node> children) {}

  private BoxTree(double[] coordinates, int[] corners) {
    order = IntStream.range(0, corners.length / 3).toArray();
    boxes = new double[6 * order.length];
    Arrays.setAll(
        boxes,
        i -> {
          double a = coordinates[3 * corners[i / 6 * 3] + i % 3];
          double b = coordinates[3 * corners[i / 6 * 3 + 1] + i % 3];
          double c = coordinates[3 * corners[i / 6 * 3 + 2] + i % 3];
          return i % 6 < 3 ? Math.min(a, Math.min(b, c)) : Math.max(a, Math.max(b, c));
        });
  }

  /** Tells each pair once. */
  static void forEachClosePair(double[] coordinates, int[] corners, Pairs action) {
    BoxTree tree = new BoxTree(coordinates, corners);
    Node root = tree.build(0, tree.order.length);
    tree.visit(root, root, action);
  }

  /** Cuts the longest side at the mean of the centres, or by count if that parts too few. */
  private Node build(int start, int end) {
    double[] box = Arrays.copyOfRange(boxes, 6 * order[start], 6 * order[start] + 6);
    double[] mean = new double[3];
    for (int p = start; p < end; p++) {
      for (int axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], boxes[6 * order[p] + axis]);
        box[axis + 3] = Math.max(box[axis + 3], boxes[6 * order[p] + axis + 3]);
        mean[axis] += centre(p, axis) / (end - start);
      }
    }
    if (end - start <= LEAF_SIZE) {
      return new Node(start, end, box, List.of());
    }
    int axis = new Vector3d(box[3] - box[0], box[4] - box[1], box[5] - box[2]).maxComponent();
    int middle = start;
    for (int p = start; p < end; p++) {
      if (centre(p, axis) < mean[axis]) {
        int moved = order[p];
        order[p] = order[middle];
        order[middle++] = moved;
      }
    }
    middle =
        Math.min(middle - start, end - middle) <= (end - start) / 50 ? (start + end) >>> 1 : middle;
    return new Node(start, end, box, List.of(build(start, middle), build(middle, end)));
  }

  private double centre(int position, int axis) {
    return (boxes[6 * order[position] + axis] + boxes[6 * order[position] + axis + 3]) / 2;
  }

  private void visit(Node a, Node b, Pairs action) {
    if (!meet(a.box, 0, b.box, 0)) {
      return;
    }
    if (a.children.isEmpty() && b.children.isEmpty()) {
      for (int p = a.start; p < a.end; p++) {
        for (int q = a == b ? p + 1 : b.start; q < b.end; q++) {
          if (meet(boxes, 6 * order[p], boxes, 6 * order[q])) {
            action.accept(order[p], order[q]);
          }
        }
      }
    } else if (a == b) {
      visit(a.children.get(0), a.children.get(1), action);
      a.children.forEach(child -> visit(child, child, action));
    } else if (a.end - a.start >= b.end - b.start) {
      a.children.forEach(child -> visit(child, b, action));
    } else {
      b.children.forEach(child -> visit(a, child, action));
    }
  }

  private static boolean meet(double[] a, int i, double[] b, int j) {
    for (int axis = 0; axis < 3; axis++) {
      if (a[i + axis] > b[j + axis + 3] || b[j + axis] > a[i + axis + 3]) {
        return false;
      }
    }
    return true;
  }
}
