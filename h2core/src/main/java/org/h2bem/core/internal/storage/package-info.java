/** Matrices and factorisations on disk. docs/results.md describes the format. */
@NullMarked
package org.h2bem.core.internal.storage;

import org.jspecify.annotations.NullMarked;
