/**
 * Approximating a kernel matrix: cross approximation, and the checks that decide whether to trust
 * it.
 */
@NullMarked
package org.h2bem.core.internal.cross;

import org.jspecify.annotations.NullMarked;
