package org.h2bem.core.internal.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import static java.util.Objects.requireNonNull;

/** Values by number, each set by one thread before others read it. */
public final class Slots<T> {
  private final List<@Nullable T> values;

  public Slots(int size) {
    values = new ArrayList<>(Collections.nCopies(size, null));
  }

  public void set(int index, T value) {
    values.set(index, value);
  }

  public @Nullable T find(int index) {
    return values.get(index);
  }

  public T get(int index) {
    return requireNonNull(values.get(index));
  }

  /** Returns the value and lets go of it. */
  public T take(int index) {
    return requireNonNull(values.set(index, null));
  }
}
