/** Internal: cases, experiment files, the runner and stored results. */
@NullMarked
package org.h2bem.experiments.internal.study;

import org.jspecify.annotations.NullMarked;
