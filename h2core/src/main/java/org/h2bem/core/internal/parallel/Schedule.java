package org.h2bem.core.internal.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CountedCompleter;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Steps of which some must wait for earlier ones. Each starts as soon as it may, the lowest first,
 * so no thread waits at a barrier. It runs once.
 */
public final class Schedule {
  private final List<List<Integer>> followers = new ArrayList<>();
  private final int[] awaited;
  private final PriorityQueue<Integer> ready = new PriorityQueue<>();

  public Schedule(int count) {
    awaited = new int[count];
    IntStream.range(0, count).forEach(step -> followers.add(new ArrayList<>()));
  }

  /** Has the higher of two steps wait for the lower. */
  public void order(int first, int second) {
    followers.get(Math.min(first, second)).add(Math.max(first, second));
    awaited[Math.max(first, second)]++;
  }

  public void run(Workers workers, IntConsumer step) {
    if (workers.threads() == 1) {
      workers.forEach(awaited.length, step);
      return;
    }
    IntStream.range(0, awaited.length).filter(k -> awaited[k] == 0).forEach(ready::add);
    int first = ready.size();
    workers.inPool(
        () -> {
          Turn root = new Turn(null, k -> workers.guarded(() -> step.accept(k)), first);
          root.invoke();
        });
  }

  private synchronized int take() {
    return ready.remove();
  }

  /** Returns how many steps have become ready. */
  private synchronized int finish(int step) {
    int before = ready.size();
    followers.get(step).stream().filter(next -> --awaited[next] == 0).forEach(ready::add);
    return ready.size() - before;
  }

  /**
   * Runs one step, and starts a turn for each that it frees. The root only starts the first ones.
   */
  @SuppressWarnings("serial")
  private final class Turn extends CountedCompleter<Boolean> {
    private final Turn root;
    private final IntConsumer step;
    private final int first;

    Turn(@Nullable Turn root, IntConsumer step, int first) {
      super(root);
      this.root = root == null ? this : root;
      this.step = step;
      this.first = first;
    }

    @Override
    public void compute() {
      int freed = first;
      if (getCompleter() != null) {
        int taken = take();
        step.accept(taken);
        freed = finish(taken);
      }
      root.addToPendingCount(freed);
      for (int k = 0; k < freed; k++) {
        new Turn(root, step, 0).fork();
      }
      tryComplete();
    }
  }
}
