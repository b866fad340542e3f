package org.h2bem.core.internal.compress;

/**
 * A source whose {@link Goal} says whether it is symmetric.
 *
 * @param <S> the state
 */
public interface GoalSource<S> extends BlockSource<S> {
  Goal goal();

  @Override
  default boolean isSymmetric() {
    return goal().symmetric();
  }

  @Override
  default int maxRank() {
    return goal().maxRank();
  }
}
