/** Internal: tables, charts and the report, from stored results alone. */
@NullMarked
package org.h2bem.experiments.internal.report;

import org.jspecify.annotations.NullMarked;
