/** Benchmarks: the product beside hmat-oss, and the dense kernels under JMH. */
@NullMarked
package org.h2bem.benchmarks;

import org.jspecify.annotations.NullMarked;
