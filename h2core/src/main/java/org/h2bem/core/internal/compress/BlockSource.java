package org.h2bem.core.internal.compress;

import java.util.List;
import org.h2bem.core.internal.dense.Arena;
import org.h2bem.core.internal.dense.Matrix;

/**
 * A matrix that is handed over block by block, so that it never exists whole. A state describes one
 * block; the results must not depend on the order of the calls or on the thread.
 *
 * @param <S> the state
 */
public interface BlockSource<S> {
  S root();

  /** What is being done, for people to read. */
  default String activity() {
    return "compressing";
  }

  /**
   * Whether the matrix is symmetric, without conjugation if it is complex, so that no block above
   * the diagonal is asked for.
   */
  default boolean isSymmetric() {
    return false;
  }

  /** A limit for the ranks of the bases, which then keep no tolerance. */
  default int maxRank() {
    return Integer.MAX_VALUE;
  }

  /** The states of the block's children, row by row. */
  List<S> split(S state);

  /**
   * An admissible leaf, {@linkplain CondensedBlock#leavesRoomWithin accurate enough}. It is called
   * in the {@link Arena}.
   */
  CondensedBlock farfield(S state);

  /** An inadmissible leaf. */
  Matrix nearfield(S state);
}
