/**
 * The kinds of work that a case can be: one class each, which the runner and the report know only
 * as a task.
 */
@NullMarked
package org.h2bem.experiments.internal.tasks;

import org.jspecify.annotations.NullMarked;
