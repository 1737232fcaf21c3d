package org.sojourn.formats.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.Cells;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;

/**
 * A file with the start and the stop of a stretch of time on each line, in seconds unless its
 * header says otherwise.
 */
final class EpochFile {
  private EpochFile() {}

  /** The stretches in seconds, in order. */
  static List<Stretches.Span> read(Path file) {
    return Input.reading(file, () -> parse(file));
  }

  private static List<Stretches.Span> parse(Path file) throws IOException {
    List<Stretches.Span> epochs = new ArrayList<>();
    try (CsvRows csv = new CsvRows(file)) {
      CsvRows.Row row = csv.nextFilled();
      int start = 0;
      int stop = 1;
      int width = 2;
      double ticks = 1;
      if (row != null && row.cells().stream().noneMatch(Cells::isNumeric)) {
        width = row.size();
        start = column(row, "start|begin|onset|from", 0);
        stop = column(row, "stop|end|offset|to", 1);
        ticks = SpikeFile.statedUnit(row.get(start)).orElse(1);
        row = csv.nextFilled();
      }
      for (; row != null; row = csv.nextFilled()) {
        if (row.filled() > width || row.size() <= Math.max(start, stop)) {
          throw new InputException("line %d: expected a start and a stop", row.line());
        }
        Stretches.Span epoch =
            new Stretches.Span(
                Numbers.finite(row.get(start), csv.hasDecimalComma(), row.line()) / ticks,
                Numbers.finite(row.get(stop), csv.hasDecimalComma(), row.line()) / ticks);
        if (!(epoch.stop() > epoch.start())) {
          throw new InputException("line %d: an epoch must stop after it starts", row.line());
        }
        epochs.add(epoch);
      }
    }
    epochs.sort(Comparator.comparingDouble(Stretches.Span::start));
    for (int k = 1; k < epochs.size(); k++) {
      if (epochs.get(k).start() < epochs.get(k - 1).stop()) {
        throw new InputException(
            "the epochs %s and %s overlap", epochs.get(k - 1).describe(), epochs.get(k).describe());
      }
    }
    if (epochs.isEmpty()) {
      throw new InputException("it holds no epochs");
    }
    return epochs;
  }

  private static int column(CsvRows.Row header, String words, int ofTwo) {
    return IntStream.range(0, header.size())
        .filter(k -> header.get(k).matches("(?i)(.*[^a-z])?(" + words + ")([^a-z].*)?"))
        .findFirst()
        .orElseGet(
            () -> {
              if (header.size() != 2) {
                throw new InputException(
                    "line %d: expected the columns start and stop", header.line());
              }
              return ofTwo;
            });
  }
}
