package org.sojourn.formats.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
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
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/**
 * The rows of a table as people save it: the separator is found, and titles above it are skipped.
 */
public final class CsvRows implements Rows, Closeable {
  private static final int SNIFFED_LINES = 60;

  /**
   * In a row. It is past the widest table that any command takes, so that each names its own limit.
   */
  private static final int MOST_CELLS = 1 << 20;

  /** A row of trimmed cells. */
  public record Row(long line, List<String> cells) {
    public int size() {
      return cells.size();
    }

    public String get(int k) {
      return cells.get(k);
    }

    public boolean isEmpty() {
      return filled() == 0;
    }

    /** The cells up to the last one that holds anything. */
    public int filled() {
      int filled = size();
      while (filled > 0 && get(filled - 1).isEmpty()) {
        filled--;
      }
      return filled;
    }
  }

  private final char separator;
  private final boolean decimalComma;

  /** Empty cells past this many come from trailing separators. */
  private final int columns;

  private final CsvReader<CsvRecord> reader;
  private final Iterator<CsvRecord> records;
  private final Deque<Row> ahead = new ArrayDeque<>();

  public CsvRows(Path file) throws IOException {
    try (BufferedReader text = new BufferedReader(new TextFile(file))) {
      List<String> first =
          text.lines().filter(line -> !line.isBlank()).limit(SNIFFED_LINES).toList();
      separator = Dialect.separatorOf(first);
      decimalComma =
          separator == ';'
              || (separator != ',' && first.stream().anyMatch(Commas::areShownDecimalInTable));
    }
    reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != ' ' && separator != '\t')
            .build(CsvRecordHandler.builder().maxFields(MOST_CELLS).build(), new TextFile(file));
    records = reader.iterator();
    for (Row row = read(); row != null; row = ahead.size() < SNIFFED_LINES ? read() : null) {
      ahead.add(row);
    }
    skipTitles();
    columns = ahead.stream().mapToInt(Row::filled).max().orElse(0);
  }

  private void skipTitles() {
    int width = commonest(Row::size);
    int filledWidth = commonest(Row::filled);
    while (ahead.size() > 1) {
      Row top = ahead.remove();
      Row names = commentedHeader(top, filledWidth);
      if (names != null) {
        ahead.push(names);
        return;
      }

      boolean aboveHeader =
          ahead.stream()
              .filter(row -> !row.isEmpty())
              .limit(1)
              .anyMatch(row -> row.cells.stream().noneMatch(Cells::isValue));
      if (!top.isEmpty() && !Dialect.isTitle(top, separator, width, filledWidth, aboveHeader)) {
        ahead.push(top);
        return;
      }
      if (!top.isEmpty() && !Dialect.isComment(top, separator, filledWidth)) {
        Input.skippedTitle(String.join(" ", top.cells));
      }
    }
  }

  /** NumPy's savetxt writes a header as a comment, just above the numbers. */
  private @Nullable Row commentedHeader(Row top, int width) {
    if (!Dialect.isComment(top, separator, width)
        || !ahead.element().cells.stream().allMatch(Cells::isValue)) {
      return null;
    }
    String text = String.join(" ", top.cells).substring(1).strip();
    List<String> names =
        top.get(0).equals("#") || top.filled() == 1
            ? List.of(text.split(text.contains(",") ? "\\s*,\\s*" : "\\s+", -1))
            : Stream.concat(
                    Stream.of(top.get(0).substring(1).strip()),
                    top.cells.stream().limit(top.filled()).skip(1))
                .toList();
    boolean fits =
        width > 1
            && names.size() == width
            && Set.copyOf(names).size() == width
            && names.stream().noneMatch(Cells::isValue);
    return fits ? new Row(top.line, names) : null;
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

  @Override
  public String describe() {
    return "separated by '" + (separator == '\t' ? "tab" : separator) + "'";
  }

  @Override
  public boolean hasDecimalComma() {
    return decimalComma;
  }

  @Override
  public @Nullable Row next() {
    Row row;
    do {
      row = ahead.isEmpty() ? read() : ahead.remove();
    } while (row != null && row.size() != columns && Dialect.isComment(row, separator, columns));
    return row == null || row.size() <= columns
        ? row
        : new Row(row.line, row.cells.subList(0, Math.max(Math.max(1, columns), row.filled())));
  }

  private @Nullable Row read() {
    try {
      if (!records.hasNext()) {
        return null;
      }
      CsvRecord record = records.next();
      List<String> cells = new ArrayList<>(record.getFieldCount());
      for (String field : record.getFields()) {
        if (separator != ' ' || !field.isEmpty()) {
          cells.add(Dialect.trimmed(field));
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
