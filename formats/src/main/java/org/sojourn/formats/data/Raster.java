package org.sojourn.formats.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Rows;

/** A NumPy array as a table's rows. Chains × draws × units is read as all the draws. */
final class Raster implements Rows {
  private final double[] values;
  private final int units;
  private final boolean unitsInRows;
  private int row;

  Raster(Path file, Hints hints) throws IOException {
    Collection<Npy.Array> arrays = Npy.readAll(file, Integer.MAX_VALUE).values();
    Npy.Array array = arrays.size() == 1 ? arrays.iterator().next() : null;
    if (array == null || array.dimensions() < 2) {
      throw new InputException("expected one array, of observations by units");
    }
    values = array.values();
    int last = array.shape()[array.dimensions() - 1];
    unitsInRows = "rows".equals(hints.layout());
    if (hints.layout() == null && hints.units().isEmpty() && last > values.length / last) {
      throw new InputException(
          "it has more columns than rows, so its units could be either; give --layout rows if each"
              + " row is a unit, or --layout columns");
    }
    units = unitsInRows ? values.length / last : last;
  }

  @Override
  public CsvRows.@Nullable Row next() {
    int rows = values.length / units;
    int at = row++;
    return at >= rows
        ? null
        : new CsvRows.Row(
            at + 1L,
            IntStream.range(0, units)
                .mapToDouble(unit -> values[unitsInRows ? unit * rows + at : at * units + unit])
                .mapToObj(
                    value ->
                        value == (int) value
                            ? Integer.toString((int) value)
                            : Double.toString(value))
                .toList());
  }

  @Override
  public String describe() {
    return "from an array with a unit in each " + (unitsInRows ? "row" : "column");
  }
}
