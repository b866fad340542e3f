package org.h2bem.bem.internal.polynomial;

/** The vectors that a triangle's map x(u, v) gives at each point, with J = |x_u × x_v|. */
public enum Frame {
  /** (1, 0, 0). */
  ONE,
  /** (1/J, 0, 0). */
  PER_AREA,
  /** n. */
  NORMAL,
  /** x_u / J. */
  ALONG_U,
  /** x_v / J. */
  ALONG_V,
  /** n × x_u / J. */
  ACROSS_U,
  /** n × x_v / J. */
  ACROSS_V
}
