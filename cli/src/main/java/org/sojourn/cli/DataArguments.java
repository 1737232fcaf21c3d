package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.data.DataTable;
import org.sojourn.report.Text;
import picocli.CommandLine.Option;

/** The arguments that say how to read a table of data. */
final class DataArguments {
  @Option(
      names = "--bin",
      paramLabel = "SECONDS",
      description = "Reads time,unit rows of spikes, and counts them in bins of this width.")
  @Nullable Double bin;

  @Option(
      names = "--header",
      paramLabel = "true|false",
      arity = "1",
      description = "Whether the first row holds names, where its content misleads.")
  @Nullable Boolean header;

  @Option(names = "--seed", paramLabel = "S", description = "The seed (default 1).")
  long seed = 1;

  /** Reads the file, and says how. */
  DataTable read(Path file, boolean binary, PrintWriter messages) {
    DataTable table =
        bin == null ? DataTable.read(file, header) : DataTable.ofSpikes(file, bin, binary);
    messages.println("Read " + Text.printable(table.description()) + ".");
    return table;
  }
}
