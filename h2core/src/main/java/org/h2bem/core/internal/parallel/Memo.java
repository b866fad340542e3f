package org.h2bem.core.internal.parallel;

import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Values by number that can be computed again at any time, and that the garbage collector may drop.
 * A tree is worked through from one end to the other, so a value is wanted for a short while only.
 * Cheap values last until the next collection, dear ones until memory runs short. Two threads may
 * compute the same value; the fences make sure that neither sees half of the other's.
 */
public final class Memo<T> {
  private final Slots<Reference<T>> slots;

  public Memo(int size) {
    slots = new Slots<>(size);
  }

  public @Nullable T find(int index) {
    Reference<T> slot = slots.find(index);
    VarHandle.acquireFence();
    return slot == null ? null : slot.get();
  }

  /** Remembers the value and returns it. */
  public T keep(int index, T value, boolean dear) {
    Reference<T> slot = dear ? new SoftReference<>(value) : new WeakReference<>(value);
    VarHandle.releaseFence();
    slots.set(index, slot);
    return value;
  }
}
