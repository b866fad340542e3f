/** Internal: files, JSON and messages. */
@NullMarked
package org.h2bem.experiments.internal.io;

import org.jspecify.annotations.NullMarked;
