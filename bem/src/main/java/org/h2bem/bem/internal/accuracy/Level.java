package org.h2bem.bem.internal.accuracy;

import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.h2bem.bem.Answer;
import org.h2bem.bem.Estimate;

/**
 * The degree and the unknowns of a step. {@link Estimate.Step} is a released record, so they are
 * kept beside it.
 */
public record Level(int degree, int unknowns) {
  private static final Map<Answer, Level> BY_ANSWER =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Constants, for a step that no refinement has made. */
  public static Level of(Estimate.Step step) {
    return BY_ANSWER.getOrDefault(step.answer(), new Level(0, step.triangles()));
  }

  public Estimate.Step keepFor(Estimate.Step step) {
    BY_ANSWER.put(step.answer(), this);
    return step;
  }
}
