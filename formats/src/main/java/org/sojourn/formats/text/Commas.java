package org.sojourn.formats.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the commas of a line are. Beside semicolons they are decimal marks. Beside tabs, spaces or
 * bars they are too, if some number of the file can be read in no other way.
 */
enum Commas {
  SEPARATE,
  /** As in "0,1 5", which may be two variables and their weight. */
  SEPARATE_UNLESS_SHOWN,
  /** As in "0 1 1,500", which may be one and a half or fifteen hundred. */
  UNCLEAR,
  DECIMAL;

  private static final Pattern BLANKS = Pattern.compile("[\\s|\"\u00a0]++");
  private static final Pattern NUMBER = Pattern.compile("[-+\u2212]?\\d++,\\d++([eE][-+]?\\d++)?");

  private static final Pattern FIELDS = Pattern.compile("[-+.\\w]++(,[-+.\\w]++)++");

  private static final Pattern QUOTED = Pattern.compile("\"(" + NUMBER + ")\"");
  private static final Pattern QUOTED_PAIR =
      Pattern.compile("\\s*+\"\\d++,\\d++\"(,?[^,\"]*+)[,\\s]*+");

  static Commas of(String line) {
    if (line.indexOf(';') >= 0) {
      return DECIMAL;
    }
    if (line.indexOf(',') < 0
        || (line.indexOf(' ') < 0
            && line.indexOf('\t') < 0
            && line.indexOf('|') < 0
            && line.indexOf('\u00a0') < 0)) {
      return SEPARATE;
    }
    List<String> cells =
        BLANKS
            .splitAsStream(line)
            .filter(cell -> !cell.isEmpty())
            .takeWhile(cell -> !Dialect.isComment(cell))
            .toList();
    // In "neuron 1,5" the space may be part of a name.
    boolean parted =
        cells.size() > 2
            || (cells.size() == 2
                && (line.strip().indexOf(' ') < 0 || Cells.isNumeric(cells.get(0))));
    Commas found = SEPARATE;
    for (int k = 0; parted && k < cells.size(); k++) {
      String cell = cells.get(k);
      if (NUMBER.matcher(cell).matches()) {
        Commas own =
            k == 0 && cell.matches("\\d+,\\d+")
                ? SEPARATE_UNLESS_SHOWN
                : Numbers.mayPartThousands(cell) ? UNCLEAR : DECIMAL;
        found = own.compareTo(found) > 0 ? own : found;
      } else if (cell.indexOf(',') >= 0) {
        return SEPARATE;
      }
    }
    return found;
  }

  /** Whether a line of data shows that its file has decimal commas. */
  static boolean areShownDecimal(String line) {
    return !Dialect.isComment(line.strip()) && line.indexOf(';') < 0 && of(line) == DECIMAL;
  }

  /**
   * The same for a table, whose first cell is never a pair of variables. Where only spaces part the
   * cells, all must be numbers, since "5,3 days ago" is a number and a text.
   */
  static boolean areShownDecimalInTable(String line) {
    return areShownDecimal(line)
        || (of(line) == SEPARATE_UNLESS_SHOWN
            && areShownDecimal("0 " + line)
            && (line.indexOf('\t') >= 0
                || line.indexOf('|') >= 0
                || BLANKS
                    .splitAsStream(line.strip())
                    .allMatch(cell -> !Double.isNaN(Numbers.parse(cell, true)))));
  }

  /**
   * What a whole file shows of the commas beside its blanks. One that parts two fields, as in "0
   * 2,-4" or "variables,weight", shows that they all do.
   */
  static Commas shownBy(Path file) throws IOException {
    Commas shown = UNCLEAR;
    try (TextFile text = new TextFile(file)) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        if (line.indexOf(';') < 0
            && !Dialect.isComment(line.strip())
            && BLANKS
                .splitAsStream(line)
                .takeWhile(cell -> !Dialect.isComment(cell))
                .anyMatch(Commas::partsFields)) {
          return SEPARATE;
        }
        shown = areShownDecimal(line) ? DECIMAL : shown;
      }
    }
    return shown;
  }

  /** The line with a point for each comma in a quoted number, which then parts nothing. */
  static String maskedInQuotes(String line) {
    return line.indexOf('"') < 0
        ? line
        : QUOTED.matcher(line).replaceAll(number -> number.group().replace(',', '.'));
  }

  /**
   * What a whole file shows of the commas in its quoted numbers. Quotes that come before a lone
   * weight show nothing, since they may hold two variables.
   */
  static Commas inQuotes(Path file) throws IOException {
    Commas shown = SEPARATE;
    try (TextFile text = new TextFile(file)) {
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        if (!Dialect.isComment(line.strip()) && !QUOTED_PAIR.matcher(line).matches()) {
          for (Matcher number = QUOTED.matcher(line); number.find(); shown = UNCLEAR) {
            if (!Numbers.mayPartThousands(number.group(1))) {
              return DECIMAL;
            }
          }
        }
      }
    }
    return shown;
  }

  private static boolean partsFields(String cell) {
    return cell.indexOf(',') > 0
        && FIELDS.matcher(cell).matches()
        && !NUMBER.matcher(cell).matches();
  }
}
