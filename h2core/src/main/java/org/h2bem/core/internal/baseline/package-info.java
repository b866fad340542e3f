/** The usual ways to multiply, which promise no bound for the blocks, for comparison. */
@NullMarked
package org.h2bem.core.internal.baseline;

import org.jspecify.annotations.NullMarked;
