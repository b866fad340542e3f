package org.h2bem.bem.internal.hca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2bem.bem.internal.form.Form;
import org.h2bem.bem.internal.form.Term;
import org.h2bem.bem.internal.geometry.Nodes;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.kernel.Channels;
import org.h2bem.bem.internal.kernel.Scratch;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.polynomial.Frame;
import org.h2bem.bem.internal.polynomial.Shapes;
import org.h2bem.bem.internal.polynomial.Trace;
import org.h2bem.bem.internal.space.Entries;
import org.h2bem.bem.internal.space.Unknowns;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.tree.Cluster;
import org.h2bem.mesh.Surfaces;
import org.joml.Vector2d;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a form for the lowest functions on flat triangles. Each trace is constant or linear
 * there, so the entries are sums of the kernel's moments with hats. One instance serves one thread.
 */
final class FlatTerms {
  private static final List<Vector2d> CORNERS = Surfaces.lattice(1);

  private final Channels channels;
  private final Panels panels;
  private final Traces rows;
  private final Traces columns;
  private final List<Link> links = new ArrayList<>();
  private final Scratch scratch = new Scratch();

  /** 1 if all traces are constant, and otherwise 3. */
  private final int hats;

  /** One component of a trace. */
  private record Strand(Trace trace, int axis) {}

  /** weight · (strand x of v) · channel of g · (strand y of u) belongs to an output. */
  private record Link(int output, int x, int channel, int y, double weight, boolean constant) {}

  /** The strands of one side's functions. */
  private final class Traces {
    final Unknowns space;
    final List<Strand> strands = new ArrayList<>();

    /** For each strand and factor, the polynomials at the corners. */
    final List<Map<Frame, double[]>> corners = new ArrayList<>();

    Traces(Unknowns space) {
      this.space = space;
    }

    int number(Trace trace, int axis) {
      if (!strands.contains(new Strand(trace, axis))) {
        strands.add(new Strand(trace, axis));
        Map<Frame, double[]> values = new EnumMap<>(Frame.class);
        space
            .basis()
            .factors(trace)
            .forEach(
                factor ->
                    values.put(
                        factor.frame(),
                        Arrays.stream(
                                Shapes.dense()
                                    .times(
                                        Dubiner.at(factor.degree(), CORNERS), factor.polynomials())
                                    .toArray())
                            .map(value -> Math.rint(value))
                            .toArray()));
        corners.add(values);
      }
      return strands.indexOf(new Strand(trace, axis));
    }

    boolean isConstant(Trace trace) {
      return space.basis().factors(trace).stream().allMatch(factor -> factor.degree() == 0);
    }

    /** A strand on some panels: for shape a at the corner p, row 3a + p. Rows of zeros are null. */
    double[] @Nullable [] on(int[] patch, int strand, Map<Frame, double[][]> vectors) {
      double[][] values = new double[3 * space.basis().count()][];
      corners
          .get(strand)
          .forEach(
              (frame, polynomials) -> {
                double[] along =
                    vectors
                        .computeIfAbsent(frame, key -> byAxis(key, patch))[
                        strands.get(strand).axis];
                for (int k = 0; k < values.length; k++) {
                  if (polynomials[k] != 0) {
                    values[k] = values[k] == null ? new double[along.length] : values[k];
                    Scratch.LANES.add(values[k], polynomials[k], along, values[k], patch.length);
                  }
                }
              });
      return values;
    }

    /** By strand. */
    List<double[] @Nullable []> on(int[] patch) {
      Map<Frame, double[][]> vectors = new EnumMap<>(Frame.class);
      return IntStream.range(0, strands.size())
          .mapToObj(strand -> on(patch, strand, vectors))
          .toList();
    }
  }

  FlatTerms(Form form, Unknowns test, Unknowns trial) {
    channels = form.channels();
    panels = test.panels();
    rows = new Traces(test);
    columns = new Traces(trial);
    for (Form.Part part : form.parts()) {
      Term term = part.term();
      for (int a = 0; a < term.test().components(); a++) {
        for (int b = 0; b < term.trial().components(); b++) {
          if (term.coupling(a, b) != 0) {
            links.add(
                new Link(
                    part.output(),
                    rows.number(term.test(), a),
                    part.channel(),
                    columns.number(term.trial(), b),
                    part.weight() * term.coupling(a, b),
                    rows.isConstant(term.test()) && columns.isConstant(term.trial())));
          }
        }
      }
    }
    hats = links.stream().allMatch(Link::constant) ? 1 : 3;
  }

  /** The shapes whose moments are needed on each side. */
  int hats() {
    return hats;
  }

  private double[][] byAxis(Frame frame, int[] patch) {
    double[][] vectors = new double[3][Matrix.paddedLength(patch.length)];
    for (int k = 0; k < patch.length; k++) {
      Vector3d vector = Nodes.vector(frame, panels, patch[k]);
      vectors[0][k] = vector.x;
      vectors[1][k] = vector.y;
      vectors[2][k] = vector.z;
    }
    return vectors;
  }

  /** For each channel of the kernel, the sum of its moments. */
  double[][] totals(double[][] moments) {
    if (hats == 1) {
      return moments;
    }
    double[][] totals = new double[moments.length / 9][moments[0].length];
    for (int m = 0; m < moments.length; m++) {
      double[] total = totals[m / 9];
      double[] moment = moments[m];
      for (int pair = 0; pair < total.length; pair++) {
        total[pair] += moment[pair];
      }
    }
    return totals;
  }

  /**
   * By channel, the block of two clusters, from the moments of their patches' pairs, which start at
   * a place.
   */
  Matrix[] block(
      Cluster t,
      Unknowns.Patch xs,
      Cluster s,
      Unknowns.Patch ys,
      double[][] moments,
      double[][] totals,
      int first) {
    int n = xs.panels().length;
    double[] ones = Entries.filled(Matrix.paddedLength(n), 1);
    List<double[] @Nullable []> ofX = rows.on(xs.panels());
    List<double[] @Nullable []> ofY = columns.on(ys.panels());
    Matrix[] block = new Matrix[channels.count()];
    Arrays.setAll(block, c -> Matrix.zeros(t.size(), s.size()));
    for (int column = 0; column < s.size(); column++) {
      // For each output, strand of x and hat: the integrals of the rows' triangles with this
      // function.
      double[] @Nullable [] sums = new double[block.length * ofX.size() * 3][];
      for (int piece : columns.space.support(s.start() + column)) {
        int j = Arrays.binarySearch(ys.panels(), piece / columns.space.slots());
        int shape = columns.space.shape(piece);
        for (Link link : links) {
          for (int q = 0; q < (link.constant ? 1 : 3); q++) {
            double[] values = ofY.get(link.y)[3 * shape + q];
            for (int p = 0; values != null && values[j] != 0 && p < (link.constant ? 1 : 3); p++) {
              Scratch.LANES.addProducts(
                  link.weight * columns.space.factor(piece) * values[j],
                  link.constant ? totals[link.channel] : moments[9 * link.channel + 3 * p + q],
                  first + j * n,
                  ones,
                  0,
                  sum(sums, (link.output * ofX.size() + link.x) * 3 + p, n),
                  0,
                  n);
            }
          }
        }
      }
      for (int c = 0; c < block.length; c++) {
        addColumn(xs, ofX, sums, c, block[c].data(), block[c].index(0, column));
      }
    }
    return block;
  }

  private double[] sum(double[] @Nullable [] sums, int k, int n) {
    if (sums[k] == null) {
      sums[k] = scratch.array(1 + k, n);
      Arrays.fill(sums[k], 0, n, 0);
    }
    return sums[k];
  }

  private void addColumn(
      Unknowns.Patch xs,
      List<double[] @Nullable []> ofX,
      double[] @Nullable [] sums,
      int output,
      double[] out,
      int at) {
    int n = xs.panels().length;
    int slots = rows.space.slots();
    double[] local = scratch.array(0, n);
    for (int slot = 0; slot < slots; slot++) {
      if (!rows.space.usesSlot(slot)) {
        continue;
      }
      Arrays.fill(local, 0, n, 0);
      for (int k = 0; k < 3 * ofX.size(); k++) {
        double[] values = ofX.get(k / 3)[3 * rows.space.shape(slot) + k % 3];
        double[] sum = sums[3 * output * ofX.size() + k];
        if (values != null && sum != null) {
          Scratch.LANES.addProducts(1, values, 0, sum, 0, local, 0, n);
        }
      }
      for (int i = 0; i < n; i++) {
        int row = xs.rows()[slots * i + slot];
        if (row >= 0) {
          out[at + row] += rows.space.factor(slots * xs.panels()[i] + slot) * local[i];
        }
      }
    }
  }
}
