/** What the Python package needs beside the libraries: flags, flat arrays and a polled listener. */
@NullMarked
package org.h2bem.experiments.internal.python;

import org.jspecify.annotations.NullMarked;
