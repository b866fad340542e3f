/** Internal: the commands. */
@NullMarked
package org.h2bem.experiments.internal.cli;

import org.jspecify.annotations.NullMarked;
