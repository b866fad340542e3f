/**
 * The h2bem command line. Its commands, flags and output keys are the interface; its classes are
 * not.
 */
@NullMarked
package org.h2bem.experiments;

import org.jspecify.annotations.NullMarked;
