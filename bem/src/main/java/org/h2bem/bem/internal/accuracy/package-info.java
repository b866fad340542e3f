/** Solves any problem on finer meshes, and estimates the answer's error. */
@NullMarked
package org.h2bem.bem.internal.accuracy;

import org.jspecify.annotations.NullMarked;
