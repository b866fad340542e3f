package org.h2bem.core.internal.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Memory for short-lived matrices, one piece for each thread. A product makes gigabytes of them; on
 * the heap each would be new to the cache and push the operands out of it.
 *
 * <p>Inside {@link #temporary}, new matrices live in the arena and are overwritten after the call
 * returns. Whatever must last longer is made, or copied, inside {@link #lasting}.
 *
 * <p>With {@code -Dh2bem.checkArena=true}, as in the tests, memory is never reused, and any access
 * to a matrix after its release throws.
 */
public final class Arena {
  static final boolean CHECKED = Boolean.getBoolean("h2bem.checkArena");

  /** A NaN that arithmetic does not produce. */
  private static final long RELEASED = 0x7FF8_DEAD_DEAD_DEADL;

  private static final int CAPACITY = 1 << 19;
  private static final ThreadLocal<Arena> OWN = ThreadLocal.withInitial(Arena::new);

  private double[] data = {};
  private final List<double[]> lent = new ArrayList<>();
  private int top;
  private boolean active;

  private Arena() {}

  /** Runs work whose matrices are dead afterwards. It must not start parallel loops. */
  public static <T> T temporary(Supplier<T> work) {
    Arena arena = OWN.get();
    if (arena.data.length == 0) {
      arena.data = new double[CAPACITY];
    }
    int mark = arena.top;
    int lentMark = arena.lent.size();
    try {
      return arena.run(true, work);
    } finally {
      Arrays.fill(arena.data, mark, arena.top, 0);
      arena.top = mark;
      while (arena.lent.size() > lentMark) {
        Arrays.fill(arena.lent.remove(arena.lent.size() - 1), Double.longBitsToDouble(RELEASED));
      }
    }
  }

  static void requireLive(double[] data) {
    if (data.length > 0 && Double.doubleToRawLongBits(data[data.length - 1]) == RELEASED) {
      throw new IllegalStateException("a matrix is used after Arena.temporary has released it");
    }
  }

  /** The same for work that writes to matrices made before. */
  public static void temporary(Runnable work) {
    temporary(
        () -> {
          work.run();
          return work;
        });
  }

  /** Runs work whose matrices go on the heap. */
  public static <T> T lasting(Supplier<T> work) {
    return OWN.get().run(false, work);
  }

  /** A copy on the heap of a matrix that is computed with temporary ones. */
  public static Matrix result(Supplier<Matrix> work) {
    return temporary(
        () -> {
          Matrix computed = work.get();
          return lasting(computed::copy);
        });
  }

  private <T> T run(boolean inArena, Supplier<T> work) {
    boolean before = active;
    active = inArena;
    try {
      return work.get();
    } finally {
      active = before;
    }
  }

  /** Zeros with room for a vector load behind the last entry. */
  static Matrix allocate(int rows, int columns, int leading) {
    int length = Math.addExact(Math.multiplyExact(leading, columns), Matrix.PADDING - 1);
    Arena arena = OWN.get();
    if (CHECKED || !arena.active || length > CAPACITY - arena.top) {
      double[] own = new double[length];
      if (CHECKED && arena.active) {
        arena.lent.add(own);
      }
      return new Matrix(own, 0, rows, columns, leading, false);
    }
    Matrix matrix = new Matrix(arena.data, arena.top, rows, columns, leading, false);
    arena.top += Matrix.paddedLength(length);
    return matrix;
  }
}
