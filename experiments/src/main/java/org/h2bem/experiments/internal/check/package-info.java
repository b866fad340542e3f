/** Internal: the check of a kernel. */
@NullMarked
package org.h2bem.experiments.internal.check;

import org.jspecify.annotations.NullMarked;
