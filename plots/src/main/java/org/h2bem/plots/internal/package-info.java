/** Internal: charts and block pictures from plain data. Not API. */
@NullMarked
package org.h2bem.plots.internal;

import org.jspecify.annotations.NullMarked;
