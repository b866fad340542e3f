/** Internal: meshes, kernels and choices as users name them. */
@NullMarked
package org.h2bem.experiments.internal.input;

import org.jspecify.annotations.NullMarked;
