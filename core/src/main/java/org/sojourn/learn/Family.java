package org.sojourn.learn;

import java.util.Locale;

/** The kinds of network that can be fitted. */
public enum Family {
  /** A Boltzmann machine: f = exp(½yᵀWy + bᵀy) on 0/1, with a zero diagonal. */
  BINARY,
  /** The paper's spiking network on counts. */
  COUNTS;

  /** The name in model files and on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
