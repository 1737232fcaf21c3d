package org.sojourn.formats;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/**
 * The rows of a table as people save it: the separator is found, and titles above it are skipped.
 */
final class CsvRows implements Closeable {
  private static final int SNIFFED_LINES = 60;
  private static final char[] SEPARATORS = {'\t', ';', ',', '|', ' '};

  /** A row of trimmed cells. */
  record Row(long line, List<String> cells) {
    int size() {
      return cells.size();
    }

    String get(int k) {
      return cells.get(k);
    }

    boolean isEmpty() {
      return filled() == 0;
    }

    /** The cells up to the last one that holds anything. */
    int filled() {
      int filled = size();
      while (filled > 0 && get(filled - 1).isEmpty()) {
        filled--;
      }
      return filled;
    }
  }

  private final char separator;

  /** Empty cells past this many come from trailing separators. */
  private final int columns;

  private final CsvReader<CsvRecord> reader;
  private final Iterator<CsvRecord> records;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final List<String> titles = new ArrayList<>();

  CsvRows(Path file) throws IOException {
    try (BufferedReader text = Input.text(file)) {
      List<String> lines =
          text.lines()
              .filter(line -> !line.isBlank() && !Cells.isFence(line))
              .limit(SNIFFED_LINES)
              .map(line -> line.replaceAll("\"[^\"]*+\"", "x"))
              // A tab after a comma or a semicolon only lines the columns up.
              .map(line -> line.replaceAll("(?<=[,;])\t++", ""))
              .toList();
      separator = sniff(lines);
    }
    reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .ofCsvRecord(Input.text(file));
    records = reader.iterator();
    for (Row row = read(); row != null; row = ahead.size() < SNIFFED_LINES ? read() : null) {
      ahead.add(row);
    }
    skipTitles();
    columns = ahead.stream().mapToInt(Row::filled).max().orElse(0);
  }

  /** The first separator that most lines hold. */
  private static char sniff(List<String> lines) {
    for (char candidate : SEPARATORS) {
      if (2
              * lines.stream()
                  .filter(line -> (candidate == '\t' ? line : line.strip()).indexOf(candidate) >= 0)
                  .count()
          > lines.size()) {
        return candidate;
      }
    }
    return ',';
  }

  /** A title is a leading row of words whose shape cannot be the header's. */
  private void skipTitles() {
    int width = commonest(Row::size);
    int filledWidth = commonest(Row::filled);
    while (ahead.size() > 1) {
      Row top = ahead.remove();
      boolean words =
          top.get(0).chars().anyMatch(Character::isLetter) && !Cells.isValue(top.get(0));
      boolean aboveHeader =
          ahead.stream()
              .filter(row -> !row.isEmpty())
              .limit(1)
              .anyMatch(row -> row.cells.stream().noneMatch(Cells::isValue));
      // R's write.table makes its header one cell short.
      boolean misshapen =
          top.filled() > width
              || top.filled() < filledWidth - 1
              || (top.filled() == 1 && width > 1)
              || (aboveHeader && (width == 1 || separator == ' ' || top.filled() < filledWidth));
      if (!top.isEmpty() && !top.get(0).startsWith("# ") && !(words && misshapen)) {
        ahead.push(top);
        return;
      }
      if (!top.isEmpty()) {
        titles.add(String.join(" ", top.cells).strip());
      }
    }
  }

  private int commonest(Function<Row, Integer> measure) {
    Map<Integer, Long> counts =
        ahead.stream()
            .filter(row -> !row.isEmpty())
            .collect(Collectors.groupingBy(measure, Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  char separator() {
    return separator;
  }

  boolean hasDecimalComma() {
    return separator == ';';
  }

  List<String> titles() {
    return titles;
  }

  /** The next row, or null at the end. It may hold separators alone. */
  @Nullable Row next() {
    Row row = ahead.isEmpty() ? read() : ahead.remove();
    return row == null || row.size() <= columns
        ? row
        : new Row(row.line, row.cells.subList(0, Math.max(Math.max(1, columns), row.filled())));
  }

  /** The next row that holds anything, or null at the end. */
  @Nullable Row nextFilled() {
    Row row = next();
    while (row != null && row.isEmpty()) {
      row = next();
    }
    return row;
  }

  private @Nullable Row read() {
    try {
      CsvRecord record;
      do {
        if (!records.hasNext()) {
          return null;
        }
        record = records.next();
      } while (record.getFieldCount() == 1 && Cells.isFence(record.getField(0)));
      List<String> cells = new ArrayList<>(record.getFieldCount());
      for (String field : record.getFields()) {
        if (separator != ' ' || !field.isEmpty()) {
          cells.add(field.replace('\u00a0', ' ').strip());
        }
      }
      return new Row(record.getStartingLineNumber(), cells.isEmpty() ? List.of("") : cells);
    } catch (CsvParseException e) {
      throw new InputException(
          "it is not a well-formed table: %s",
          (e.getMessage() + (e.getCause() == null ? "" : ": " + e.getCause().getMessage()))
              .replace("Exception when reading ", "in the ")
              .replaceAll("\\p{Cntrl}", "?"));
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
