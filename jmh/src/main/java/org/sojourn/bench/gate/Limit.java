package org.sojourn.bench.gate;

/** The figures that the gate limits for each case. docs/gate.md explains each. */
public enum Limit {
  SLOWDOWN("slowdown"),
  BYTES("bytes per jump"),
  DEOPTIMISATIONS("deoptimisations"),
  SCALAR_SHARE("scalar share"),
  GROWTH("growth of a share"),
  PLAIN_JUMPS("time in plain jumps"),
  ESS("ESS per step"),
  ENERGY_ESS("energy's ESS per step");

  final String label;

  Limit(String label) {
    this.label = label;
  }
}
