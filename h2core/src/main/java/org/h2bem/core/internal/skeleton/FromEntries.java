package org.h2bem.core.internal.skeleton;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.h2bem.core.internal.cross.CheckedMatrix;
import org.h2bem.core.internal.cross.KernelCompression;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.core.internal.dense.Matrix;
import org.h2bem.core.internal.dense.RealForm;
import org.h2bem.core.internal.matrix.NestedMatrix;
import org.h2bem.core.internal.matrix.Rows;
import org.h2bem.core.internal.parallel.Phase;
import org.h2bem.core.internal.parallel.Workers;
import org.h2bem.core.internal.tree.BlockTree;
import org.h2bem.core.internal.tree.Cluster;

/**
 * Builds a matrix from samples of its entries, and checks it on others: a grid in every far block,
 * and whole rows and columns. If either fails, the samples become denser, and in the end all
 * entries are taken.
 */
public final class FromEntries {
  /** Up to here, checking every entry costs about as much as the rest, and leaves no doubt. */
  private static final long FEW_ENTRIES = 4096 * 4096;

  /** The most entries that are all looked at when samples cannot be trusted. */
  private static final long MAX_ENTRIES = 1L << 30;

  /** The ways to build the matrix, in the order in which they are tried. */
  private enum Method {
    SAMPLES,
    CROSSES,
    EVERY_ENTRY,
    EVERY_ENTRY_TIGHTER
  }

  /** The share of the tolerance in the last try. */
  private static final double TIGHTER = 0.25;

  /** Entries are steep if a far block's nearest one is so many times most of the others. */
  private static final double STEEP = 300;

  /** Probes for each row of each far block, for a function of the distance and for any other. */
  private static final double RADIAL_PROBES = 0.5;

  private static final double PROBES = 6;

  /** Among many blocks, a grid that meets a near corner overstates some errors by this factor. */
  private static final double SCATTER = 2.5;

  /**
   * Samples that are off by so many times the tolerance have met something that crosses would miss
   * too.
   */
  private static final double GROSS = 1000;

  private static final int CHECKED_LINES = 32;

  /** What rounding alone adds to the measured error. */
  private static final double ROUNDING = 1e-13;

  private final EntrySource source;
  private final BlockTree blocks;
  private final OrderedEntries entries;
  private final Dense dense;
  private final Workers workers;

  private FromEntries(EntrySource source, BlockTree blocks, Dense dense, Workers workers) {
    this.source = source;
    this.blocks = blocks;
    this.dense = dense.over(source.shape().complex());
    this.workers = workers;
    entries = new OrderedEntries(source, blocks, this.dense);
  }

  /**
   * The checked matrix.
   *
   * @throws ArithmeticException if an entry is not finite, or the tolerance cannot be met
   */
  public static CheckedMatrix of(
      EntrySource source,
      int leafSize,
      double eta,
      double tolerance,
      Dense dense,
      Workers workers) {
    return new FromEntries(source, source.blockTree(leafSize, eta), dense, workers)
        .checked(tolerance);
  }

  private CheckedMatrix checked(double tolerance) {
    long size = (long) source.rowPoints().length * source.columnPoints().length;
    boolean whole = size <= FEW_ENTRIES || source.nature() == EntrySource.Nature.STORED;
    boolean symmetric = source.shape().symmetric();
    requireRoomForNearField();
    double noise = noise();
    String evidence = "";
    boolean rough = false;
    for (Method method : Method.values()) {
      if ((method == Method.SAMPLES && isSteep())
          || (method == Method.CROSSES && (whole || rough))) {
        continue;
      }
      if (method == Method.EVERY_ENTRY && !whole) {
        if (size > MAX_ENTRIES) {
          throw new ArithmeticException(
              rough()
                  + ": "
                  + evidence
                  + ". Only computing every entry would be safe, which works up to 32768 rows and columns; smooth the kernel or rescale the coordinates");
        }
        workers.notice(
            rough() + ": " + evidence + ". Every entry is computed instead, which takes longer");
        whole = true;
      }
      Construction job =
          new Construction(
              blocks,
              entries,
              symmetric,
              (method == Method.EVERY_ENTRY_TIGHTER ? TIGHTER : 1) * tolerance,
              noise,
              method == Method.SAMPLES,
              dense);
      NestedMatrix matrix;
      try {
        matrix =
            method == Method.CROSSES
                ? new KernelCompression(
                        blocks, new Crosses(entries, source.shape(), dense), tolerance, true, dense)
                    .compress(workers)
                    .packed()
                : job.matrix(workers);
      } catch (Construction.HighRanks high) {
        workers.recover();
        // Single blocks may still compress in many dimensions, or where many digits are asked.
        if (method != Method.SAMPLES || (source.rowPoints()[0].length <= 3 && tolerance > 1e-8)) {
          throw tooLarge(String.valueOf(high.getMessage()));
        }
        continue;
      }
      try (Phase phase = workers.phase("checking the assembly", 2)) {
        BlockProbes.Worst worst =
            BlockProbes.worst(
                job,
                matrix,
                whole
                    ? Double.POSITIVE_INFINITY
                    : source.nature() == EntrySource.Nature.RADIAL ? RADIAL_PROBES : PROBES,
                workers);
        phase.advance(1);
        double error = lineError(matrix);
        boolean blocksHold = worst.error() <= (whole ? 1 : SCATTER) * tolerance;
        if (blocksHold && error <= tolerance + ROUNDING) {
          return new CheckedMatrix(matrix, error, tolerance);
        }
        rough = worst.error() > GROSS * tolerance && size <= MAX_ENTRIES;
        evidence =
            blocksHold
                ? String.format(Locale.ROOT, "whole rows and columns show the error %.1e", error)
                : String.format(
                    Locale.ROOT,
                    "a block has the error %.1e, most of all at %s",
                    worst.error(),
                    worst.place());
        if (blocksHold && symmetric && error > 10 * tolerance) {
          requireSymmetry(tolerance);
        }
      }
    }
    throw new ArithmeticException(
        "the tolerance "
            + tolerance
            + " was not met: "
            + evidence
            + "; the entries may be noisy"
            + (symmetric ? ", or not symmetric as is declared" : ""));
  }

  private String rough() {
    return entries.isKernel()
        ? "the kernel is not smooth away from x = y, or varies much faster in one direction"
        : "the entries do not vary smoothly between far points";
  }

  private ArithmeticException tooLarge(String evidence) {
    int dimension = source.rowPoints()[0].length;
    return new ArithmeticException(
        "the matrix does not compress, with "
            + evidence
            + ": "
            + (dimension > 3
                ? "in "
                    + dimension
                    + " dimensions, few clusters lie far apart; take fewer points or a larger tolerance"
                : rough() + "; smooth it, rescale the coordinates, or loosen the tolerance"));
  }

  private void requireRoomForNearField() {
    double bytes =
        blocks
                .leavesByRow(source.shape().symmetric())
                .filter(b -> !blocks.isAdmissible(b))
                .mapToDouble(b -> (double) blocks.row(b).size() * blocks.column(b).size())
                .sum()
            * Double.BYTES
            / dense.width();
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw tooLarge(String.format(Locale.ROOT, "%.1f GB for its near blocks alone", bytes / 1e9));
    }
  }

  /** Some near leaves from all over the matrix, or some far ones of all sizes. */
  private IntStream someBlocks(boolean far) {
    int[] all = blocks.leaves().filter(b -> blocks.isAdmissible(b) == far).toArray();
    int count = Math.min(all.length, CHECKED_LINES);
    return IntStream.range(0, count)
        .map(
            k ->
                all[
                    far
                        ? (int) Math.pow(all.length, (k + 1.0) / count) - 1
                        : (int) ((long) k * all.length / count)]);
  }

  /**
   * Whether far blocks have their weight in a corner, as those of a Gaussian do. Plain samples
   * would miss it.
   */
  private boolean isSteep() {

    return someBlocks(true)
        .filter(
            b -> {
              Cluster t = blocks.row(b);
              Cluster s = blocks.column(b);
              double[] sizes =
                  Arrays.stream(entries.finiteBlock(spread(t, 8, 5), spread(s, 8, 6)).toArray())
                      .map(Math::abs)
                      .sorted()
                      .toArray();
              return entries.nearestEntry(t, s) > STEEP * sizes[sizes.length * 3 / 4];
            })
        .findAny()
        .isPresent();
  }

  /**
   * Computed entries carry the rounding errors of the near field's, as a double layer does on a
   * plane. A singular kernel is found here first.
   */
  private double noise() {
    double[] sizes =
        someBlocks(false)
            .mapToDouble(
                b ->
                    entries
                        .finiteBlock(
                            entries.positions(blocks.row(b)), entries.positions(blocks.column(b)))
                        .maxAbs())
            .sorted()
            .toArray();
    return entries.isKernel() || sizes.length == 0
        ? 0
        : 4 * Dense.ULP * sizes[sizes.length * 3 / 4];
  }

  /** Looks at one leaf against some others, both ways round. */
  private void requireSymmetry(double tolerance) {
    int[] few = spread(blocks.rowTree().root(), CHECKED_LINES, 3);
    int[] more = spread(blocks.rowTree().root(), CHECKED_LINES, 4);
    Matrix block = entries.finiteBlock(few, more);
    if (dense.frobenius(dense.minus(block, RealForm.plainTranspose(entries.finiteBlock(more, few))))
        > tolerance * dense.frobenius(block)) {
      throw new ArithmeticException("the matrix is not symmetric as is declared");
    }
  }

  /** Seeded positions, one in each of equal stretches. */
  private int[] spread(Cluster t, int most, int seed) {
    int size = t.size() / dense.width();
    int count = Math.min(most, size);
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count)
        .map(
            k ->
                t.start() / dense.width()
                    + random.nextInt(
                        (int) ((long) k * size / count), (int) ((k + 1L) * size / count)))
        .toArray();
  }

  /**
   * The relative error in the Frobenius norm, extrapolated from whole rows and from whole columns.
   */
  private double lineError(NestedMatrix matrix) {
    double error = 0;
    // The rows of a symmetric matrix cross both of its halves.
    for (boolean ofRows :
        matrix.isStoredOnce() ? new boolean[] {true} : new boolean[] {true, false}) {
      NestedMatrix view = ofRows ? matrix : matrix.transpose();
      int[] lines = spread(view.blocks().rowTree().root(), CHECKED_LINES, ofRows ? 1 : 2);
      List<Cluster> pieces = view.blocks().columnTree().pieces(4096);
      double[] errors = new double[pieces.size()];
      Rows stored = new Rows(view, lines, dense);
      workers.forEach(
          errors.length,
          k ->
              Arena.temporary(
                  () -> {
                    int[] across = entries.positions(pieces.get(k));
                    Matrix misfit =
                        ofRows
                            ? entries.finiteBlock(lines, across)
                            : entries.finiteBlock(across, lines).transpose();
                    dense.add(-1, stored.at(across), misfit);
                    errors[k] = dense.frobenius(misfit);
                  }));
      error =
          Math.max(
              error,
              dense.frobenius(Matrix.of(errors.length, 1, errors))
                  * Math.sqrt((double) view.rows() / dense.width() / lines.length));
    }
    return error <= Dense.NEGLIGIBLE ? 0 : error / matrix.frobenius(dense);
  }
}
