package org.sojourn.formats.text;

import org.jspecify.annotations.Nullable;

/** A table's rows, from text or from an array. */
public interface Rows {
  /** The next row, or null at the end. It may hold separators alone. */
  CsvRows.@Nullable Row next();

  /** The next row that holds anything, or null at the end. */
  default CsvRows.@Nullable Row nextFilled() {
    CsvRows.Row row = next();
    while (row != null && row.isEmpty()) {
      row = next();
    }
    return row;
  }

  default boolean hasDecimalComma() {
    return false;
  }

  /** How they were found, in a phrase. */
  String describe();
}
