/** H²-matrices from entries and points, with one skeleton of rows or columns for each cluster. */
@NullMarked
package org.h2bem.core.internal.skeleton;

import org.jspecify.annotations.NullMarked;
