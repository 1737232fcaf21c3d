package org.sojourn.formats.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.text.Numbers;
import org.sojourn.learn.Family;

/**
 * What a user says of a data file, where its content cannot tell.
 *
 * @param family what will be fitted
 * @param columns the units' columns, or empty to find them
 * @param units a network's units, whose columns are never set aside; empty when fitting
 * @param frequency the column that says how often each row was seen, or "none"
 * @param layout "rows" or "columns" for where an array's or a spike file's units lie, or
 *     "time-unit" or "unit-time" for a list of spikes
 * @param ticksPerSecond the unit of spike times
 * @param roles for columns of a list of spikes: "unit", "trial" or "ignore"
 * @param epochs a file of the stretches of time to use
 */
public record Hints(
    @Nullable Boolean header,
    @Nullable Family family,
    List<String> columns,
    List<String> units,
    @Nullable String frequency,
    @Nullable String layout,
    @Nullable Double ticksPerSecond,
    Map<String, String> roles,
    @Nullable Path epochs) {
  public Hints(
      @Nullable Boolean header,
      @Nullable Family family,
      List<String> columns,
      List<String> units,
      @Nullable String frequency,
      @Nullable String layout,
      @Nullable Double ticksPerSecond) {
    this(header, family, columns, units, frequency, layout, ticksPerSecond, Map.of(), null);
  }

  public Hints {
    if (!Set.of("unit", "trial", "ignore").containsAll(roles.values())) {
      throw new InputException("--role takes COLUMN=unit, COLUMN=trial or COLUMN=ignore");
    }
    if (layout != null && !Set.of("rows", "columns", "time-unit", "unit-time").contains(layout)) {
      throw new InputException(
          "--layout takes rows, columns, time-unit or unit-time, not %s", Numbers.quoted(layout));
    }
  }

  static Hints of(@Nullable Boolean header, @Nullable Family family) {
    return new Hints(header, family, List.of(), List.of(), null, null, null);
  }
}
