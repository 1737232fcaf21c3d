package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.data.DataTable;
import org.sojourn.formats.data.Hints;
import org.sojourn.learn.Family;
import org.sojourn.report.Text;
import picocli.CommandLine.Option;

/** The arguments that say how to read a table of data. */
final class DataArguments {
  @Option(
      names = "--bin",
      paramLabel = "SECONDS",
      description = "Reads spike times, and counts them in bins of this many seconds.")
  @Nullable Double bin;

  @Option(
      names = "--header",
      paramLabel = "true|false",
      arity = "1",
      description = "Whether the first row holds names, where its content misleads.")
  @Nullable Boolean header;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "LIST",
      description =
          "The columns, or the spiking units, to use. By default ids, totals and frequencies are"
              + " set aside.")
  List<String> columns = List.of();

  @Option(
      names = "--frequency",
      paramLabel = "COLUMN",
      description = "The column that says how often each row was seen, or none.")
  @Nullable String frequency;

  @Option(
      names = "--layout",
      paramLabel = "HOW",
      description =
          "rows or columns: where the units lie in an array or a file of spike times. time-unit or"
              + " unit-time: the order in a list of spikes.")
  @Nullable String layout;

  @Option(
      names = "--time-unit",
      paramLabel = "s|ms|us",
      description = "The unit of spike times, where the file does not say.")
  @Nullable String timeUnit;

  @Option(
      names = {"--rate", "--sample-rate"},
      paramLabel = "HZ",
      description = "For spike times that count samples.")
  @Nullable Double sampleRate;

  @Option(
      names = "--epochs",
      paramLabel = "FILE",
      description =
          "Uses only the spikes within these stretches: a start and a stop on each line, in"
              + " seconds. A header may name a duration instead, or another unit.")
  @Nullable Path epochs;

  @Option(
      names = "--role",
      paramLabel = "COLUMN=ROLE",
      description =
          "What a column of a list of spikes is: unit (part of a unit's name), trial (each value"
              + " has its own clock) or ignore. May be repeated.")
  Map<String, String> roles = new LinkedHashMap<>();

  @Option(names = "--seed", paramLabel = "S", description = "The seed (default 1).")
  long seed = 1;

  /** Reads the file, and says how. */
  DataTable read(Path file, @Nullable Family family, List<String> units, PrintWriter messages) {
    DataTable table =
        DataTable.of(
            file,
            bin,
            new Hints(
                header,
                family,
                columns,
                units,
                frequency,
                layout,
                ticksPerSecond(),
                roles,
                epochs));
    messages.println("Read " + Text.printable(table.description()) + ".");
    return table;
  }

  private @Nullable Double ticksPerSecond() {
    Double ticks =
        timeUnit == null ? sampleRate : Map.of("s", 1.0, "ms", 1e3, "us", 1e6).get(timeUnit);
    if ((timeUnit != null || sampleRate != null)
        && (bin == null
            || ticks == null
            || !(ticks > 0 && ticks < 1e12)
            || (timeUnit != null && sampleRate != null))) {
      throw new InputException(
          "with --bin, give either --time-unit s, ms or us, or a positive --sample-rate");
    }
    return ticks;
  }
}
