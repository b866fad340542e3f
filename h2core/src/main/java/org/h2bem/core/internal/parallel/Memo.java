package org.h2bem.core.internal.parallel;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;

/**
 * Values by number that can be computed again at any time, and that the garbage collector may drop.
 * A tree is worked through from one end to the other, so a value is wanted for a short while only.
 * Cheap values last until the next collection, dear ones until memory runs short.
 */
public final class Memo<T> {
  private final AtomicReferenceArray<@Nullable Reference<T>> slots;

  public Memo(int size) {
    slots = new AtomicReferenceArray<>(size);
  }

  public @Nullable T find(int index) {
    Reference<T> slot = slots.get(index);
    return slot == null ? null : slot.get();
  }

  /** Remembers the value and returns it. */
  public T keep(int index, T value, boolean dear) {
    slots.setRelease(index, dear ? new SoftReference<>(value) : new WeakReference<>(value));
    return value;
  }
}
