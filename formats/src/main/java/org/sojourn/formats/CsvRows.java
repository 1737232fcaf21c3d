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
import java.util.TreeMap;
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
      return cells.stream().allMatch(String::isEmpty);
    }
  }

  private final char separator;
  private final CsvReader<CsvRecord> reader;
  private final Iterator<CsvRecord> records;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final List<String> titles = new ArrayList<>();

  CsvRows(Path file) throws IOException {
    try (BufferedReader text = Input.text(file)) {
      List<String> lines =
          text.lines()
              .filter(line -> !line.isBlank())
              .limit(SNIFFED_LINES)
              .map(line -> line.replaceAll("\"[^\"]*+\"", "x"))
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

  /** A title is a leading row that is too narrow for a header, or far wider, or a lone cell. */
  private void skipTitles() {
    int width =
        ahead.stream()
            .filter(row -> !row.isEmpty())
            .collect(Collectors.groupingBy(Row::size, TreeMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .orElse(0);
    while (ahead.size() > 1) {
      Row top = ahead.remove();
      Row below = ahead.stream().filter(row -> !row.isEmpty()).findFirst().orElse(null);
      boolean words =
          top.get(0).chars().anyMatch(Character::isLetter) && !Cells.isValue(top.get(0));
      boolean lone = top.cells.stream().skip(1).allMatch(String::isEmpty);
      boolean aboveHeader = below != null && !Cells.isValue(below.get(below.size() - 1));
      if (!top.isEmpty()
          && !top.get(0).startsWith("# ")
          && !(words && (aboveHeader || (lone && width > 1) || top.size() < width - 1))) {
        ahead.push(top);
        return;
      }
      if (!top.isEmpty()) {
        titles.add(String.join(" ", top.cells).strip());
      }
    }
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
    return ahead.isEmpty() ? read() : ahead.remove();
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
      if (!records.hasNext()) {
        return null;
      }
      CsvRecord record = records.next();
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
