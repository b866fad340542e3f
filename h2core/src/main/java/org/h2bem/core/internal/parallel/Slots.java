package org.h2bem.core.internal.parallel;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Values by number, each set by one thread before others read it. They are held in small pages: the
 * garbage collector scans a whole array for each entry that has changed.
 */
public final class Slots<T> {
  private static final int PAGE_BITS = 9;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;

  private final @Nullable Object[][] pages;

  public Slots(int size) {
    pages = new Object[(size + PAGE_SIZE - 1) >> PAGE_BITS][Math.min(size, PAGE_SIZE)];
  }

  public void set(int index, T value) {
    pages[index >> PAGE_BITS][index & (PAGE_SIZE - 1)] = value;
  }

  @SuppressWarnings("unchecked") // only set stores values
  public @Nullable T find(int index) {
    return (T) pages[index >> PAGE_BITS][index & (PAGE_SIZE - 1)];
  }

  public T get(int index) {
    return requireNonNull(find(index));
  }

  /** Returns the value and lets go of it. */
  public T take(int index) {
    T value = get(index);
    pages[index >> PAGE_BITS][index & (PAGE_SIZE - 1)] = null;
    return value;
  }
}
