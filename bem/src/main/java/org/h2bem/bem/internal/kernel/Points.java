package org.h2bem.bem.internal.kernel;

import java.util.Arrays;
import java.util.List;
import org.h2bem.core.internal.dense.Matrix;
import org.joml.Vector3dc;

/** Points with normals, by axis, in padded arrays that grow as needed. */
public final class Points {
  private final double[][] positions = new double[3][Matrix.PADDING];
  private final double[][] normals = new double[3][Matrix.PADDING];
  private int size;

  public int size() {
    return size;
  }

  public double[][] positions() {
    return positions;
  }

  public double[][] normals() {
    return normals;
  }

  /** Sets the number of points; those that were there stay. */
  public Points resize(int newSize) {
    size = newSize;
    if (size > positions[0].length) {
      for (int axis = 0; axis < 3; axis++) {
        positions[axis] = Arrays.copyOf(positions[axis], Matrix.paddedLength(2 * size));
        normals[axis] = Arrays.copyOf(normals[axis], positions[axis].length);
      }
    }
    return this;
  }

  /** Repeats the last point up to a whole vector, so that no kernel sees a stale point. */
  public Points pad() {
    for (int axis = 0; axis < 3; axis++) {
      for (int i = size; i < Matrix.paddedLength(size); i++) {
        positions[axis][i] = positions[axis][size - 1];
        normals[axis][i] = normals[axis][size - 1];
      }
    }
    return this;
  }

  /** Gives all points one normal. */
  public void face(Vector3dc normal) {
    for (int axis = 0; axis < 3; axis++) {
      Arrays.fill(normals[axis], normal.get(axis));
    }
  }

  public void set(int index, Vector3dc position, Vector3dc normal) {
    for (int axis = 0; axis < 3; axis++) {
      positions[axis][index] = position.get(axis);
      normals[axis][index] = normal.get(axis);
    }
  }

  /** The three coordinates of each position, or of each normal, in turn. */
  public double[] byPoint(boolean ofNormals) {
    double[][] byAxis = ofNormals ? normals : positions;
    double[] all = new double[3 * size];
    for (int p = 0; p < size; p++) {
      all[3 * p] = byAxis[0][p];
      all[3 * p + 1] = byAxis[1][p];
      all[3 * p + 2] = byAxis[2][p];
    }
    return all;
  }

  /** Each point with each of some normals. */
  public Points facing(List<Vector3dc> directions) {
    Points all = new Points();
    for (Vector3dc normal : directions) {
      face(normal);
      all.append(this);
    }
    return all.pad();
  }

  public double[] normal(int index) {
    return new double[] {normals[0][index], normals[1][index], normals[2][index]};
  }

  /** The position of one point. */
  public double[] get(int index) {
    return new double[] {positions[0][index], positions[1][index], positions[2][index]};
  }

  /** The points at some indices. */
  public Points select(int[] indices) {
    Points selected = new Points().resize(indices.length);
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < indices.length; i++) {
        selected.positions[axis][i] = positions[axis][indices[i]];
        selected.normals[axis][i] = normals[axis][indices[i]];
      }
    }
    return selected.pad();
  }

  public void append(Points more) {
    int before = size;
    resize(size + more.size);
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(more.positions[axis], 0, positions[axis], before, more.size);
      System.arraycopy(more.normals[axis], 0, normals[axis], before, more.size);
    }
  }
}
