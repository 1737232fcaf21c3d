package org.sojourn.run;

/** Whether a run uses the ladder of temperatures. docs/ladder.md explains it. */
public enum Temper {
  /** If a pilot run mixes badly, or log Z is wanted. */
  AUTO,
  /** Always. */
  ON,
  /** Never. */
  OFF
}
