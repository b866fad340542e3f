package org.h2bem.core.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.DenseKernels;
import org.h2bem.core.internal.parallel.Phase;

/**
 * Preconditioned CG and GMRES. Each right-hand side has its own iteration, but all share the passes
 * over the matrix and the factors. A cycle works on the true residual of the one before.
 */
public final class Krylov {
  /**
   * A restart stalls an indefinite problem, so GMRES keeps so many numbers, within these bounds on
   * its steps.
   */
  private static final double GMRES_NUMBERS = 3e7;

  private static final int SHORTEST_CYCLE = 120;
  private static final int LONGEST_CYCLE = 500;

  private final UnaryOperator<double[][]> matrix;
  private final UnaryOperator<double[][]> preconditioner;
  private final DenseKernels kernels;
  private int iterations;

  public Krylov(
      UnaryOperator<double[][]> matrix, UnaryOperator<double[][]> preconditioner, Dense dense) {
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    kernels = dense.kernels();
  }

  public int iterations() {
    return iterations;
  }

  /**
   * Fills x, which is zero, and returns the largest ‖b − Ax‖/‖b‖. It stops at the goal, at the
   * limit, or when a cycle gains nothing.
   */
  public double solve(double[][] b, double[][] x, boolean cg, double goal, int limit, Phase phase) {
    // With right-hand sides of length 1, no square overflows.
    double[] sizes =
        Arrays.stream(b)
            .mapToDouble(v -> Arrays.stream(v).map(Math::abs).max().orElse(0))
            .toArray();
    int[] open = IntStream.range(0, b.length).filter(v -> sizes[v] > 0).toArray();
    double[][] unit = new double[open.length][];
    double[][] solutions = new double[open.length][];
    for (int v = 0; v < open.length; v++) {
      double largest = sizes[open[v]];
      unit[v] = Arrays.stream(b[open[v]]).map(entry -> entry / largest).toArray();
      sizes[open[v]] *= normalise(unit[v]);
      solutions[v] = x[open[v]];
    }
    double[][] r = Arrays.stream(unit).map(double[]::clone).toArray(double[][]::new);
    double residual = open.length == 0 ? 0 : 1;
    double[] shown = {0};
    DoubleConsumer progress =
        reached -> {
          double share = Math.max(shown[0], Math.min(1, Math.log(reached) / Math.log(goal)));
          phase.advance(b.length * (share - shown[0]));
          shown[0] = share;
        };
    for (double before = 2; residual > goal && residual < 0.99 * before && iterations < limit; ) {
      if (cg) {
        cg(r, solutions, goal / 2, limit, progress);
      } else {
        gmres(r, solutions, goal / 2, limit, progress);
      }
      r = matrix.apply(solutions);
      for (int v = 0; v < r.length; v++) {
        add(1, unit[v], scale(-1, r[v]));
      }
      before = residual;
      residual = largestNorm(r);
    }
    Arrays.stream(open).forEach(v -> scale(sizes[v], x[v]));
    return residual;
  }

  private void cg(double[][] r, double[][] x, double goal, int limit, DoubleConsumer progress) {
    double[][] p = new double[r.length][r[0].length];
    double[] rho = new double[r.length];
    for (double worst = largestNorm(r); worst > goal && iterations < limit; iterations++) {
      double[][] z = preconditioner.apply(r);
      for (int v = 0; v < r.length; v++) {
        double next = dot(r[v], z[v]);
        add(1, z[v], scale(rho[v] == 0 ? 0 : next / rho[v], p[v]));
        rho[v] = next;
      }
      double[][] q = matrix.apply(p);
      for (int v = 0; v < r.length; v++) {
        if (Math.sqrt(dot(r[v], r[v])) > goal / 1000) {
          double curvature = dot(p[v], q[v]);
          if (!(curvature > 0)) {
            throw new ArithmeticException(
                "CG needs a positive definite matrix, and this one is not; use GMRES");
          }
          add(rho[v] / curvature, p[v], x[v]);
          add(-rho[v] / curvature, q[v], r[v]);
        }
      }
      worst = largestNorm(r);
      progress.accept(worst);
    }
  }

  /** One cycle with the preconditioner on the right, so that it minimises the true residual. */
  private void gmres(double[][] r, double[][] x, double goal, int limit, DoubleConsumer progress) {
    List<Arnoldi> spaces = Arrays.stream(r).map(Arnoldi::new).toList();
    double cycle =
        Math.max(SHORTEST_CYCLE, Math.min(LONGEST_CYCLE, GMRES_NUMBERS / r.length / r[0].length));
    for (int step = 0; step < cycle && iterations < limit; step++, iterations++) {
      List<Arnoldi> open = spaces.stream().filter(space -> space.residual() > goal).toList();
      if (open.isEmpty()) {
        break;
      }
      double[][] images =
          matrix.apply(
              preconditioner.apply(open.stream().map(Arnoldi::newest).toArray(double[][]::new)));
      for (int v = 0; v < images.length; v++) {
        open.get(v).extend(images[v]);
      }
      progress.accept(open.stream().mapToDouble(Arnoldi::residual).max().orElseThrow());
    }
    double[][] corrections =
        preconditioner.apply(spaces.stream().map(Arnoldi::minimiser).toArray(double[][]::new));
    for (int v = 0; v < x.length; v++) {
      add(1, corrections[v], x[v]);
    }
  }

  /**
   * An orthonormal Krylov basis, with the Hessenberg matrix made triangular by Givens rotations.
   */
  private final class Arnoldi {
    private final List<double[]> basis = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();
    private final double[] cos = new double[LONGEST_CYCLE];
    private final double[] sin = new double[LONGEST_CYCLE];
    private final double[] right = new double[LONGEST_CYCLE + 1];

    Arnoldi(double[] start) {
      right[0] = normalise(start);
      basis.add(start);
    }

    double[] newest() {
      return basis.get(columns.size());
    }

    double residual() {
      return Math.abs(right[columns.size()]);
    }

    void extend(double[] w) {
      int j = columns.size();
      double[] h = new double[j + 1];
      for (int i = 0; i <= j; i++) {
        h[i] = dot(basis.get(i), w);
        add(-h[i], basis.get(i), w);
      }
      double below = normalise(w);
      for (int i = 0; i < j; i++) {
        double turned = cos[i] * h[i] + sin[i] * h[i + 1];
        h[i + 1] = cos[i] * h[i + 1] - sin[i] * h[i];
        h[i] = turned;
      }
      double length = Math.hypot(h[j], below);
      cos[j] = h[j] / length;
      sin[j] = below / length;
      h[j] = length;
      right[j + 1] = -sin[j] * right[j];
      right[j] *= cos[j];
      basis.add(w);
      columns.add(h);
    }

    double[] minimiser() {
      double[] sum = new double[basis.get(0).length];
      for (int j = columns.size() - 1; j >= 0; j--) {
        double y = right[j] / columns.get(j)[j];
        for (int i = 0; i < j; i++) {
          right[i] -= y * columns.get(j)[i];
        }
        add(y, basis.get(j), sum);
      }
      return sum;
    }
  }

  private double largestNorm(double[][] vectors) {
    return Arrays.stream(vectors).mapToDouble(v -> Math.sqrt(dot(v, v))).max().orElse(0);
  }

  private double normalise(double[] v) {
    double length = Math.sqrt(dot(v, v));
    scale(length == 0 ? 0 : 1 / length, v);
    return length;
  }

  private double dot(double[] a, double[] b) {
    return kernels.dot(a, 0, b, 0, a.length);
  }

  private static double[] scale(double factor, double[] v) {
    for (int i = 0; i < v.length; i++) {
      v[i] *= factor;
    }
    return v;
  }

  private static void add(double factor, double[] v, double[] sum) {
    for (int i = 0; i < v.length; i++) {
      sum[i] += factor * v[i];
    }
  }
}
