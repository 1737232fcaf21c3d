package org.sojourn.study;

import org.sojourn.formats.output.StoredSettings;

/** One run of a cell, counted from 1. */
record Task(Cell cell, int run) {
  String name() {
    return cell.name() + "_" + run;
  }

  /** From the study's seed and this run's name alone, so order and sharding cannot matter. */
  long seed(long studySeed) {
    return Long.parseUnsignedLong(StoredSettings.digest(studySeed + " " + name()), 16);
  }
}
