package org.h2bem.bem.internal.accuracy;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2bem.bem.internal.problem.Setup;
import org.h2bem.bem.internal.problem.Survey;
import org.h2bem.bem.internal.space.Density;
import org.h2bem.mesh.Mesh;

/**
 * Constants on {@link Lattice}s of rising level m, whose answers are extrapolated. Where the error
 * sits in a few patches, as in a narrow gap, those are halved, and the levels start again.
 */
final class GradedConstants implements Scheme {

  /** Below this, no answer follows its law yet. */
  private static final int FEWEST_TRIANGLES = 40;

  /** From this many patches on, the level 1 is worth a solve. */
  private static final int MANY_PATCHES = 400;

  /** A balance that gains this much is taken at once, and a smaller one only if it saves work. */
  private static final double URGENT_GAIN = 3;

  private static final double LEAST_GAIN = 1.5;

  /** Each round halves up to four times, so this resolves any gap that doubles can hold. */
  private static final int MOST_ROUNDS = 16;

  /** Of the assembly's tolerance, what reaches the answer at most. */
  private static final double ASSEMBLY_SHARE = 0.2;

  /** Levels closer than this factor differ by too little to show an order. */
  private static final double SMALLEST_STEP = 1.1;

  /** From level to level, until three have given an estimate. */
  private static final double FIRST_GROWTH = 1.33;

  /** The bounds of the growth afterwards, which keep the estimate sharp. */
  private static final double LEAST_GROWTH = 1.25;

  private static final double MOST_GROWTH = 1.6;

  /** The next level aims this far below the goal, since falling just short doubles the time. */
  private static final double OVERSHOOT = 1.5;

  /** An observed order below this shows a feature that the levels do not resolve. */
  private static final double SLOW_ORDER = 1.5;

  private final Patches patches;

  /** Whether the patches are long and curved, as on a wire, so that higher levels are dear. */
  private final boolean slender;

  private final int rounds;

  /** Up to this one's. */
  private final List<Integer> levels;

  private final List<List<Quantity>> earlier;
  private final Lattice lattice;

  private GradedConstants(
      Patches patches,
      boolean slender,
      int rounds,
      List<Integer> levels,
      List<List<Quantity>> earlier) {
    this.patches = patches;
    this.rounds = rounds;
    this.slender = slender;
    this.levels = levels;
    this.earlier = earlier;
    lattice = new Lattice(patches, level());
  }

  static GradedConstants first(
      Patches patches, boolean slender, int rounds, int leastLevel, long limit) {
    int wanted =
        patches.size() >= MANY_PATCHES || slender
            ? 1
            : Math.max(2, (int) Math.ceil(Math.sqrt((double) FEWEST_TRIANGLES / patches.size())));
    int m =
        Math.min(
            wantsEvenLevels(patches, slender) ? Math.max(1, wanted / 2 * 2) : wanted,
            (int) Math.sqrt((double) limit / patches.size()) - 2);
    return new GradedConstants(
        patches, slender, rounds, List.of(Math.max(leastLevel, m)), List.of());
  }

  /**
   * An edge that is graded from both ends has its longest piece in the middle, so odd levels do not
   * fit the even ones.
   */
  private static boolean wantsEvenLevels(Patches patches, boolean slender) {
    return (slender || patches.size() < MANY_PATCHES) && !patches.graded().isEmpty();
  }

  private int level() {
    return levels.get(levels.size() - 1);
  }

  @Override
  public Mesh mesh() {
    return lattice.mesh();
  }

  @Override
  public int degree() {
    return Setup.FLAT;
  }

  @Override
  public int[] parents() {
    return lattice.parents();
  }

  @Override
  public double assemblyShare() {
    return ASSEMBLY_SHARE;
  }

  private List<List<Quantity>> history(Trial trial) {
    return Stream.concat(earlier.stream(), Stream.of(trial.answers().get(0))).toList();
  }

  @Override
  public List<Limit> estimate(Trial trial) {
    // Dielectrics need three operators, and their capacitances are energies, which approach their
    // limit steadily.
    boolean dear =
        levels.equals(List.of(2, 4))
            && trial.outcome().circuit() != null
            && trial.survey().has(Survey.Trait.BY_PART);
    boolean mayRise = !trial.survey().has(Survey.Trait.SECOND_KIND) && !patches.isCurved();
    return IntStream.range(0, trial.answers().get(0).size())
        .mapToObj(
            q ->
                dear && trial.answers().get(0).get(q).gross() == 0
                    ? Extrapolation.ofDoubled(earlier.get(0).get(q), trial.answers().get(0).get(q))
                    : Extrapolation.of(
                        levels, history(trial).stream().map(all -> all.get(q)).toList(), mayRise))
        .toList();
  }

  @Override
  public double[] mark(Trial trial) {
    return lattice.indicators(
        trial.outcome().densities().stream().map(Density::means).toList(),
        !trial.survey().has(Survey.Trait.SECOND_KIND),
        trial.outcome().density().panels().radius());
  }

  @Override
  public Optional<Scheme> refine(Trial trial, double[] indicators, Need need) {
    long limit = Math.min(need.triangles(), need.unknowns());
    Balance balance = Balance.of(indicators);
    Patches finer =
        level() > 1 && wantsBalance(balance, need)
            ? patches.bisected(balance.bisections())
            : patches;
    if (finer.size() > patches.size() && 16L * finer.size() <= limit) {
      return Optional.of(first(finer, slender, rounds + 1, 1, limit));
    }
    int next =
        Math.min(
            (int) Math.sqrt((double) limit / patches.size()),
            nextLevel(need.excess(), trial.survey().has(Survey.Trait.SECOND_KIND)));
    return next < SMALLEST_STEP * level()
        ? Optional.empty()
        : Optional.of(
            new GradedConstants(
                patches,
                slender,
                rounds,
                Stream.concat(levels.stream(), Stream.of(next)).toList(),
                history(trial)));
  }

  /** Far enough to meet the goal at the third order, within steps that keep the estimate sharp. */
  private int nextLevel(double excess, boolean secondKind) {
    int m = level();
    double growth =
        levels.size() < 3
            ? FIRST_GROWTH
            : Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, Math.cbrt(OVERSHOOT * excess)));
    int next = Math.max(m + 1, (int) Math.round(growth * m));
    // In the mean square, the long middle piece of an odd level shows on any number of patches.
    return (wantsEvenLevels(patches, slender) || (secondKind && !patches.graded().isEmpty()))
            && next < 12
        ? Math.max(m / 2 + 1, next / 2) * 2
        : next;
  }

  /** A new start costs about twice the last mesh. */
  private boolean wantsBalance(Balance balance, Need need) {
    if (rounds >= MOST_ROUNDS || balance.gain() < LEAST_GAIN) {
      return false;
    }
    return levels.size() < 3
        ? rounds > 0 && balance.gain() > URGENT_GAIN
        : (need.pace() < SLOW_ORDER && need.excess() > OVERSHOOT)
            || Math.pow(need.excess(), 2.0 / 3) * (1 - 1 / balance.gain()) > 2;
  }

  @Override
  public Scheme finer() {
    return new GradedConstants(
        patches, slender, rounds + 1, List.of(level() + Math.max(1, level() / 3)), List.of());
  }
}
