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
import java.util.stream.Stream;
import org.h2bem.bem.Answer;
import org.h2bem.bem.AssemblyException;
import org.h2bem.bem.Estimate;
import org.h2bem.bem.Solved;
import org.h2bem.bem.internal.geometry.Nearness;
import org.h2bem.bem.internal.geometry.Panels;
import org.h2bem.bem.internal.hca.Assembler;
import org.h2bem.bem.internal.polynomial.Dubiner;
import org.h2bem.bem.internal.problem.Approach;
import org.h2bem.bem.internal.problem.Outcome;
import org.h2bem.bem.internal.problem.Setup;
import org.h2bem.bem.internal.problem.Survey;
import org.h2bem.core.Compute;
import org.h2bem.core.Partitioning;
import org.h2bem.core.Tolerance;
import org.h2bem.core.internal.dense.Dense;
import org.h2bem.mesh.Mesh;
import org.h2bem.mesh.Surfaces;
import org.jspecify.annotations.Nullable;

/**
 * Solves, estimates, marks and refines, until the estimate is below the stated accuracy.
 * docs/accuracy.md has the reasons.
 *
 * @param <T> the kind of solution
 */
public final class Refinement<T extends Solved> {
  /** Up to so many unknowns, data that does not sum to zero may owe that to the mesh. */
  private static final int COARSE = 10_000;

  /** So many estimates in a row without a gain end a run. */
  private static final int PATIENCE = 5;

  /** The answers below a degree that its estimate uses. */
  private static final int LOWER_DEGREES = 4;

  /** An estimate gains if it is below this share of the best one. */
  private static final double GAIN = 0.8;

  /** Estimates above this are too rough to rank two solves, so the later one is kept. */
  private static final double UNRELIABLE = 0.1;

  /** A fixed source of error that takes this share of the goal leaves no room to refine. */
  private static final double CROWDING = 0.8;

  /** The range of the assembly's tolerance. Below it, rounding decides. */
  private static final double LOOSEST = 1e-3;

  private static final double TIGHTEST = 1e-12;

  /** The range of the residual, which is cheap to keep far below the assembly's error. */
  private static final double LOOSEST_RESIDUAL = 1e-6;

  private static final double TIGHTEST_RESIDUAL = 1e-13;

  private final Mesh mesh;
  private final Goal goal;
  private final Means means;
  private final Function<Setup, T> problem;
  private final boolean thin;

  /** At a point, the polynomials of a density magnify the assembly's error about p³ times. */
  private final boolean pointwise;

  private final List<Estimate.Step> steps = new ArrayList<>();
  private final Set<String> notices = Collections.synchronizedSet(new LinkedHashSet<>());
  private @Nullable Estimate<T> best;

  /** How many times the assembly's errors are magnified, as last seen. */
  private double magnification = 1;

  private int withoutGain;

  private volatile boolean finished;

  /**
   * The relative error, and the most triangles.
   *
   * @param geometry the part of the error that the surface has already
   */
  public record Goal(
      double accuracy, int maxTriangles, double geometry, double[][] points, boolean gradients) {
    /** Whether a gradient is asked for at the surface, where it is a density at a point. */
    public boolean isPointwise(Mesh mesh) {
      return gradients && Approach.isAnyNear(mesh, points);
    }
  }

  /** How each mesh is solved on. Null leaves a tolerance to the refinement. */
  public record Means(
      Partitioning partitioning,
      Compute compute,
      @Nullable Tolerance assembly,
      Tolerance factor,
      @Nullable Tolerance residual,
      Consumer<Estimate.Step> listener) {}

  /** With the cause, if the accuracy was not reached. */
  public record Result<T extends Solved>(Estimate<T> best, @Nullable String shortfall) {}

  private record Turn<T>(T solution, Setup setup, Scheme.Trial trial) {}

  /** The error of the best answer, and the part of it that the tolerances cause. */
  private record Verdict(Answer best, double error, double noise, double pace) {}

  public Refinement(Mesh mesh, Goal goal, Means means, Function<Setup, T> problem) {
    if (mesh.triangleCount() > goal.maxTriangles) {
      throw new IllegalArgumentException(
          "the mesh has "
              + mesh.triangleCount()
              + " triangles, more than the limit of "
              + goal.maxTriangles);
    }
    this.mesh = mesh;
    this.goal = goal;
    this.means = means;
    this.problem = problem;
    Nearness nearness = new Nearness(new Panels(mesh, means.partitioning.leafSize()));
    thin = nearness.narrowestGap(mesh).isPresent();
    pointwise = goal.isPointwise(mesh);
  }

  /** Only the last mesh's notices are passed on. */
  public Result<T> run() {
    String shortfall = loop();
    finished = true;
    notices.forEach(this::notice);
    Estimate<T> found = requireNonNull(best);
    if (!found.answer().zeros().isEmpty()) {
      notice(
          String.join(" and ", found.answer().zeros())
              + " cannot be told from zero, so 0 is given with an absolute bound; no relative error holds for that");
    }
    return new Result<>(
        new Estimate<>(
            found.finest(),
            Surfaces.lifted(found.mesh()),
            found.answer(),
            found.error(),
            List.copyOf(steps)),
        shortfall);
  }

  private @Nullable String loop() {
    Start.Look first =
        look(
            mesh,
            IntStream.range(0, mesh.triangleCount()).toArray(),
            Surfaces.isCurved(mesh) ? 1 : Setup.FLAT);
    for (Scheme scheme = start(first); ; ) {
      long start = System.nanoTime();
      Turn<T> solve;
      try {
        solve = solve(scheme);
      } catch (Survey.Imbalance imbalance) {
        scheme = scheme.finer();
        if (scheme.mesh().triangleCount()
            > Math.min(goal.maxTriangles, COARSE / Dubiner.count(Math.max(0, scheme.degree())))) {
          throw imbalance;
        }
        continue;
      } catch (OutOfMemoryError | ArithmeticException | AssemblyException fault) {
        if (best == null) {
          throw fault;
        }
        return "on "
            + scheme.mesh().triangleCount()
            + " triangles, "
            + (fault instanceof OutOfMemoryError ? "the memory ran out" : fault.getMessage());
      }
      Scheme.Trial trial = solve.trial;
      if (scheme.degree() != Setup.FLAT && trial.survey().has(Survey.Trait.MEANS)) {
        // A later solve of the same problem took means, which the survey did not reach.
        scheme = start(new Start.Look(trial.survey(), solve.solution.solve().dimension()));
        continue;
      }
      Verdict verdict = estimate(scheme, solve);
      record(scheme, solve, verdict, start);
      Optional<String> obstacle = obstacle(solve, verdict);
      if (obstacle.isPresent() || verdict.error <= goal.accuracy) {
        return obstacle.orElse(null);
      }
      if (verdict.noise > verdict.error / 2
          && tolerance(scheme) < solve.setup.assembly().value() / 2) {
        continue;
      }
      Scheme.Need need =
          new Scheme.Need(
              (verdict.error - goal.geometry) / (goal.accuracy - goal.geometry),
              verdict.pace,
              goal.maxTriangles,
              unknownsThatFit(trial.outcome()));
      Optional<Scheme> finer = scheme.refine(trial, scheme.mark(trial), need);
      if (finer.isEmpty()) {
        return "a finer mesh would "
            + (need.unknowns() / Dubiner.count(Math.max(0, scheme.degree())) < goal.maxTriangles
                ? "not fit into the memory"
                : "have more than " + goal.maxTriangles + " triangles");
      }
      scheme = finer.get();
    }
  }

  private Scheme start(Start.Look first) {
    return new Start(
            mesh,
            goal,
            first.survey(),
            first.dimension(),
            scheme -> look(scheme.mesh(), scheme.parents(), scheme.degree()).survey())
        .scheme();
  }

  /** Poses the problem without solving it. */
  private Start.Look look(Mesh on, int[] parents, int degree) {
    Survey survey = new Survey(parents, thin, true);
    Setup setup = setup(on, degree, LOOSEST, survey);
    try {
      return new Start.Look(survey, problem.apply(setup).solve().dimension());
    } catch (Survey.Imbalance coarse) {
      return new Start.Look(survey, 1);
    }
  }

  private Turn<T> solve(Scheme scheme) {
    Survey survey = new Survey(scheme.parents(), thin, false);
    Setup setup = setup(scheme.mesh(), scheme.degree(), tolerance(scheme), survey);
    T solution = problem.apply(setup);
    Outcome outcome = solution.solve().outcome();
    List<Outcome> outcomes =
        Stream.concat(
                Stream.of(outcome),
                solution.solve().takeLower(Math.min(LOWER_DEGREES, scheme.degree())).stream())
            .toList();
    List<List<Quantity>> answers = new ArrayList<>(Collections.nCopies(outcomes.size(), List.of()));
    means.compute.run(
        workers -> {
          workers.forEach(
              outcomes.size(),
              k -> answers.set(k, Quantity.all(outcomes.get(k), goal.points, goal.gradients)));
          return answers;
        });
    return new Turn<>(solution, setup, new Scheme.Trial(outcome, survey, answers));
  }

  /**
   * That of the assembly, so that it leaves a twelfth of the stated error, or a sixth where its
   * errors are magnified. Extrapolation over meshes magnifies them too.
   */
  private double tolerance(Scheme scheme) {
    return means.assembly != null
        ? means.assembly.value()
        : Math.max(
            TIGHTEST,
            Math.min(
                LOOSEST,
                goal.accuracy
                    / scheme.assemblyShare()
                    / Math.max(12, 6 * magnification)
                    / (scheme.degree() == Setup.FLAT
                        ? 4
                        : pointwise ? Math.pow(scheme.degree(), 3) : 1)));
  }

  private Setup setup(Mesh on, int degree, double tolerance, Survey survey) {
    notices.clear();
    double residual =
        Math.max(
            TIGHTEST_RESIDUAL,
            Math.min(LOOSEST_RESIDUAL, goal.accuracy / Math.max(1000, 200 * magnification)));
    return new Setup(
        new Assembler(on, means.partitioning, means.compute.withNotices(this::notice)),
        degree,
        Tolerance.of(tolerance),
        means.factor,
        Objects.requireNonNullElse(means.residual, Tolerance.of(residual)),
        survey);
  }

  /** A solution keeps this listener, and tells of the points that it is asked for later. */
  private void notice(String text) {
    if (finished) {
      means.compute.run(
          workers -> {
            workers.notice(text);
            return text;
          });
    } else {
      notices.add(text);
    }
  }

  private Verdict estimate(Scheme scheme, Turn<T> solve) {
    double cancellation = solve.trial.survey().cancellation();
    double noise =
        (scheme.assemblyShare() * solve.setup.assembly().value() + solve.setup.residual().value())
            * cancellation;
    double doubt = solve.trial.survey().dataDoubt();
    List<Limit> limits = new ArrayList<>();
    double most = 1;
    for (Limit limit : scheme.estimate(solve.trial)) {
      Quantity found = limit.best();
      double error = limit.error() + (noise + doubt) * found.magnification();
      // What lies within its own ± has no relative error, and is refined until it leaves it, or
      // until the ± is far below the data.
      if (error >= 1 && Double.isFinite(error) && found.floor() > 0) {
        error *= Math.max(Dense.NEGLIGIBLE, found.scales()[0]) / found.floor();
        found = found.onFloor();
        error += found.relativeSize();
      }
      most = Math.max(most, found.magnification());
      limits.add(new Limit(found, error, limit.pace()));
    }
    magnification = cancellation * most;
    Limit worst = limits.stream().max(Comparator.comparingDouble(Limit::error)).orElseThrow();
    double error = worst.error() + goal.geometry;
    return new Verdict(answer(limits, error), error, noise * most, worst.pace());
  }

  /**
   * A quantity that lies within the ± of the whole answer is given as zero, with a bound that
   * covers it.
   */
  private static Answer answer(List<Limit> limits, double error) {
    Set<String> zeros = new LinkedHashSet<>();
    List<Quantity> all = new ArrayList<>();
    for (Limit limit : limits) {
      Quantity found = limit.best();
      boolean zero =
          error < 1
              && found.relativeSize() <= error
              && Arrays.stream(found.scales()).anyMatch(scale -> scale > 0);
      if (zero) {
        zeros.add(found.name());
      }
      all.add(
          zero ? found.asZero(Math.max(1, (limit.error() + found.relativeSize()) / error)) : found);
    }
    return Quantity.answer(all, Collections.unmodifiableSet(zeros));
  }

  /** The two degrees below are steps too. */
  private void record(Scheme scheme, Turn<T> solve, Verdict verdict, long start) {
    List<List<Quantity>> answers = solve.trial.answers();
    int degree = Math.max(0, scheme.degree());
    for (int by = Math.min(steps.isEmpty() ? 2 : 0, answers.size() - 1); by >= 0; by--) {
      Estimate.Step step =
          new Estimate.Step(
              scheme.mesh().triangleCount(),
              degree - by,
              solve.trial.outcome().unknowns() / Dubiner.count(degree) * Dubiner.count(degree - by),
              Quantity.answer(answers.get(by)),
              by > 0 ? Double.POSITIVE_INFINITY : verdict.error,
              by > 0 ? 0 : (System.nanoTime() - start) / 1e9);
      steps.add(step);
      means.listener.accept(step);
    }
    withoutGain =
        best == null || verdict.error < GAIN * best.error()
            ? 0
            : withoutGain + (Double.isFinite(verdict.error) ? 1 : 0);
    if (best == null || verdict.error <= best.error() || best.error() > UNRELIABLE) {
      best = new Estimate<>(solve.solution, scheme.mesh(), verdict.best, verdict.error, List.of());
    }
  }

  /** A solve needs about three times its matrices and factors. */
  private static long unknownsThatFit(Outcome outcome) {
    double bytes = 3.0 * (outcome.statistics().matrixBytes() + outcome.statistics().factorBytes());
    return (long)
        (Runtime.getRuntime().maxMemory()
            / bytes
            * outcome.unknowns()
            / outcome.density().dimension());
  }

  private Optional<String> obstacle(Turn<T> solve, Verdict verdict) {
    Setup setup = solve.setup;
    // The first mesh may be so coarse that it has moved an eigenvalue onto k.
    if (solve.trial.outcome().resonant() && steps.size() > 1) {
      return Optional.of("the equation is too close to a resonance");
    }
    if (verdict.error <= goal.accuracy || steps.size() < 3) {
      return Optional.empty();
    }
    if (goal.geometry > CROWDING * goal.accuracy) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the mesh of the CAD surface alone leaves an error of about %.0e",
              goal.geometry));
    }
    if ((means.assembly != null || means.residual != null || setup.assembly().value() <= TIGHTEST)
        && verdict.noise > CROWDING * goal.accuracy) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the tolerance %.0e and the residual %.0e alone leave an error of about %.0e",
              setup.assembly().value(),
              setup.residual().value(),
              verdict.noise));
    }
    return withoutGain < PATIENCE
        ? Optional.empty()
        : Optional.of(
            "the error has stopped falling in the last "
                + PATIENCE
                + " steps, as it does where the answer is infinite or the data is rough");
  }
}
