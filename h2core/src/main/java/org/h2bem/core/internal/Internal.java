package org.h2bem.core.internal;

import java.lang.annotation.Documented;

/** Marks a member that is public only so that h2bem's other modules can reach it. It is not API. */
@Documented
public @interface Internal {}
