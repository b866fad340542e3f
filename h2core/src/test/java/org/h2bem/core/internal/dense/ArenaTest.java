package org.h2bem.core.internal.dense;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class ArenaTest {
  @Test
  void aReleasedMatrixCannotBeUsed() {
    Matrix escaped = Arena.temporary(() -> Matrix.identity(3, 3));
    assertThrows(IllegalStateException.class, () -> escaped.get(0, 0));
    assertThrows(IllegalStateException.class, () -> escaped.transpose().copy());
    assertThrows(
        IllegalStateException.class, () -> Backends.tuned().times(escaped, Matrix.identity(3, 3)));
    assertEquals(1, Arena.result(() -> Matrix.identity(3, 3)).get(2, 2));
  }
}
