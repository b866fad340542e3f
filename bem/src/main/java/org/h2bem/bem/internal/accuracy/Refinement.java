package org.h2bem.bem.internal.accuracy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.BoundarySolution;
import org.h2bem.bem.Capacitance;
import org.h2bem.bem.Estimate;
import org.h2bem.bem.SolveStatistics;
import org.h2bem.bem.Solved;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.problem.Conductors;
import org.h2bem.bem.internal.problem.Observer;
import org.h2bem.bem.internal.problem.Setup;
import org.h2bem.core.ComplexVector;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * Solves on {@link Lattice}s of rising level until the {@link Extrapolation}'s error is small
 * enough. Where the error sits in a few patches, as in a narrow gap, those are halved, and the
 * levels start again.
 *
 * @param <T> the kind of solution
 */
public final class Refinement<T extends Solved> {
  private static final int FEWEST_TRIANGLES = 40;

  /** From this many patches on, the level 1 is worth a solve. */
  private static final int MANY_PATCHES = 400;

  /** The share of the assembly's tolerance that reaches the answer, before any cancellation. */
  private static final double ASSEMBLY_SHARE = 0.2;

  /** A balance that gains this much is taken at once, and a smaller one only if it saves work. */
  private static final double URGENT_GAIN = 3;

  private static final double LEAST_GAIN = 1.5;
  private static final int MOST_ROUNDS = 16;

  /** Up to this size, data that does not sum to zero may owe that to the mesh. */
  private static final int COARSE = 10_000;

  private final Goal goal;
  private final Means means;
  private final Consumer<Estimate.Step> listener;
  private final List<Estimate.Step> steps = new ArrayList<>();
  private final List<Integer> levels = new ArrayList<>();
  private final List<List<Quantity>> history = new ArrayList<>();
  private final Set<String> notices = new LinkedHashSet<>();
  private final double[][] points;
  private final boolean thin;
  private Patches patches;

  /** Whether each triangle must lie in one of the given mesh. */
  private boolean nested;

  private @Nullable Estimate<T> best;
  private double cancellation = 1;
  private double order;
  private double bytesEach;
  private int rounds;
  private volatile boolean finished;

  /** The relative error, and the most triangles. */
  public record Goal(double accuracy, int maxTriangles) {}

  /** How each mesh is solved on. Null leaves a tolerance to the refinement. */
  public record Means(
      Partitioning partitioning,
      Compute compute,
      @Nullable Tolerance assembly,
      Tolerance factor,
      @Nullable Tolerance residual) {}

  /** One mesh's solution. */
  public record Solve<T>(T solution, List<Quantity> quantities, boolean resonant) {}

  /** With the cause, if the accuracy was not reached. */
  public record Result<T extends Solved>(Estimate<T> best, @Nullable String shortfall) {}

  public Refinement(
      Mesh mesh, Goal goal, Means means, double[][] points, Consumer<Estimate.Step> listener) {
    this.goal = goal;
    this.means = means;
    this.listener = listener;
    if (mesh.triangleCount() > goal.maxTriangles) {
      throw new IllegalArgumentException(
          "the mesh has "
              + mesh.triangleCount()
              + " triangles, more than the limit of "
              + goal.maxTriangles);
    }
    this.points = points;
    thin =
        new Nearness(new Panels(mesh, means.partitioning.leafSize()))
            .narrowestGap(mesh)
            .isPresent();
    patches = firstPatches(mesh);
  }

  /** Only the last mesh's notices are passed on. */
  public Result<T> run(Function<Setup, Solve<T>> problem) {
    String shortfall = refine(problem);
    finished = true;
    means.compute.run(
        workers -> {
          notices.forEach(workers::notice);
          return notices;
        });
    Estimate<T> found = requireNonNull(best);
    return new Result<>(
        new Estimate<>(
            found.finest(), found.mesh(), found.answer(), found.error(), List.copyOf(steps)),
        shortfall);
  }

  private @Nullable String refine(Function<Setup, Solve<T>> problem) {
    for (int m = firstLevel(); ; ) {
      long start = System.nanoTime();
      Lattice lattice;
      Setup setup;
      Solve<T> solve;
      try {
        lattice = new Lattice(patches, m);
        setup = setup(lattice);
        solve = problem.apply(setup);
      } catch (Observer.NotNested needed) {
        nested = true;
        restart(firstPatches(patches.mesh()));
        m = firstLevel();
        continue;
      } catch (Observer.TooCoarse coarse) {
        m = afterTooCoarse(coarse, m);
        continue;
      } catch (OutOfMemoryError | ArithmeticException | AssemblyException fault) {
        if (best == null) {
          throw fault;
        }
        return "on "
            + m * m * patches.size()
            + " triangles, "
            + (fault instanceof OutOfMemoryError ? "the memory ran out" : fault.getMessage());
      }
      Observer observer = requireNonNull(setup.observer());
      cancellation = observer.cancellation();
      double floor =
          ASSEMBLY_SHARE * setup.assembly().value() * cancellation
              + setup.residual().value() * cancellation;
      double error =
          record(
              m,
              lattice.mesh(),
              solve,
              floor,
              observer.isFirstKind() && !patches.isCurved(),
              start);
      Optional<String> obstacle = obstacle(solve, setup, floor);
      if (obstacle.isPresent() || error <= goal.accuracy) {
        return obstacle.orElse(null);
      }
      Balance balance =
          Balance.of(
              lattice.indicators(
                  densities(solve.solution), observer.isFirstKind(), setup.panels().radius()));
      int next = nextLevel(m, error);
      Patches finer =
          m > 1 && wantsBalance(balance, error) ? patches.bisected(balance.bisections()) : patches;
      if (finer.size() > patches.size() && 16L * finer.size() <= limit()) {
        restart(finer);
        m = firstLevel();
      } else if (next >= 1.1 * m) {
        m = next;
      } else {
        return "a finer mesh would "
            + (limit() < goal.maxTriangles
                ? "not fit into the memory"
                : "have more than " + goal.maxTriangles + " triangles");
      }
    }
  }

  private Patches firstPatches(Mesh mesh) {
    long limit = goal.maxTriangles / 16;
    Patches given = Patches.of(mesh);
    return FirstPatches.near(points, nested ? given : FirstPatches.wellShaped(given, limit), limit);
  }

  private int firstLevel() {
    int wanted =
        patches.size() >= MANY_PATCHES
            ? 1
            : Math.max(2, (int) Math.ceil(Math.sqrt((double) FEWEST_TRIANGLES / patches.size())));
    return Math.max(1, Math.min(wantsEvenLevels() ? wanted / 2 * 2 : wanted, largestLevel() - 2));
  }

  /**
   * An edge that is graded from both ends has its longest piece in the middle, so odd levels do not
   * fit the even ones.
   */
  private boolean wantsEvenLevels() {
    return patches.size() < MANY_PATCHES && !patches.graded().isEmpty();
  }

  private long limit() {
    return Math.min(
        goal.maxTriangles,
        bytesEach == 0 ? Long.MAX_VALUE : (long) (Runtime.getRuntime().maxMemory() / bytesEach));
  }

  private int largestLevel() {
    return (int) Math.sqrt((double) limit() / patches.size());
  }

  /** Far enough to meet the goal at the third order, within steps that keep the estimate sharp. */
  private int nextLevel(int m, double error) {
    double growth =
        levels.size() < 3
            ? 1.33
            : Math.max(1.25, Math.min(1.6, Math.cbrt(1.5 * error / goal.accuracy)));
    int next = Math.max(m + 1, (int) Math.round(growth * m));
    return Math.min(
        largestLevel(), wantsEvenLevels() && next < 12 ? Math.max(m / 2 + 1, next / 2) * 2 : next);
  }

  private void restart(Patches finer) {
    patches = finer;
    rounds++;
    levels.clear();
    history.clear();
  }

  private int afterTooCoarse(Observer.TooCoarse coarse, int m) {
    Patches finer =
        coarse.waveNumber() == 0
            ? patches
            : FirstPatches.forWave(coarse.waveNumber(), patches, limit());
    int next = finer.size() > patches.size() ? 2 : m + Math.max(1, m / 3);
    long size = (long) next * next * finer.size();
    if (size > limit() && coarse.waveNumber() > 0) {
      throw new ArithmeticException(
          "the wave needs more than the " + limit() + " triangles that are allowed");
    }
    if (size > limit() || (coarse.waveNumber() == 0 && size > COARSE)) {
      throw coarse;
    }
    restart(finer);
    return next;
  }

  /** A new start costs about twice the last mesh. */
  private boolean wantsBalance(Balance balance, double error) {
    if (rounds >= MOST_ROUNDS || balance.gain() < LEAST_GAIN) {
      return false;
    }
    return levels.size() < 3
        ? rounds > 0 && balance.gain() > URGENT_GAIN
        : order < 1.5 || Math.pow(error / goal.accuracy, 2.0 / 3) * (1 - 1 / balance.gain()) > 2;
  }

  private Setup setup(Lattice lattice) {
    notices.clear();
    // A solution keeps this listener, and tells of the points that it is asked for later.
    Compute compute =
        means.compute.withNotices(
            notice -> {
              if (finished) {
                means.compute.run(
                    workers -> {
                      workers.notice(notice);
                      return notice;
                    });
              } else {
                notices.add(notice);
              }
            });
    double noise = goal.accuracy / Math.max(10, 2 * cancellation);
    return new Setup(
        new Assembler(lattice.mesh(), means.partitioning, compute),
        Setup.FLAT,
        Objects.requireNonNullElse(
            means.assembly, Tolerance.of(Math.max(1e-12, Math.min(1e-3, noise)))),
        means.factor,
        Objects.requireNonNullElse(
            means.residual, Tolerance.of(Math.max(1e-12, Math.min(1e-6, noise / 100)))),
        new Observer(nested ? lattice.parents() : null, thin));
  }

  /** Adds a step, and returns the error of the best answer on these patches. */
  private double record(
      int m, Mesh mesh, Solve<T> solve, double floor, boolean mayRise, long start) {
    levels.add(m);
    history.add(solve.quantities);
    List<Extrapolation> limits =
        IntStream.range(0, solve.quantities.size())
            .mapToObj(
                q ->
                    Extrapolation.of(
                        levels, history.stream().map(all -> all.get(q)).toList(), mayRise))
            .toList();
    Extrapolation worst = Collections.max(limits, Comparator.comparingDouble(Extrapolation::error));
    double error = worst.error() + floor;
    order = worst.order();
    SolveStatistics statistics = solve.solution.statistics();
    bytesEach = 3.0 * (statistics.matrixBytes() + statistics.factorBytes()) / mesh.triangleCount();
    steps.add(
        new Estimate.Step(
            mesh.triangleCount(),
            Quantity.answer(solve.quantities),
            error,
            (System.nanoTime() - start) / 1e9));
    listener.accept(steps.get(steps.size() - 1));
    if (best == null || error <= best.error() || best.error() > 0.1) {
      best =
          new Estimate<>(
              solve.solution,
              mesh,
              Quantity.answer(limits.stream().map(Extrapolation::best).toList()),
              error,
              List.of());
    }
    return error;
  }

  private Optional<String> obstacle(Solve<T> solve, Setup setup, double floor) {
    if (solve.solution instanceof Capacitance c
        && Conductors.touching(setup.mesh(), c.parts()).isPresent()) {
      return Conductors.touching(setup.mesh(), c.parts())
          .map(two -> "the conductors " + two + " touch, so their capacitances are infinite");
    }
    if (solve.resonant && levels.size() >= 3) {
      return Optional.of("the equation is too close to a resonance");
    }
    boolean given =
        means.assembly != null || means.residual != null || setup.assembly().value() <= 1e-12;
    return given && floor > 0.8 * goal.accuracy && steps.size() >= 3
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the tolerance %.0e and the residual %.0e alone leave an error of about %.0e",
                setup.assembly().value(),
                setup.residual().value(),
                floor))
        : Optional.empty();
  }

  private static List<ComplexVector> densities(Solved solution) {
    return solution instanceof BoundarySolution field
        ? List.of(field.density())
        : Arrays.stream(((Capacitance) solution).densities()).map(ComplexVector::of).toList();
  }
}
