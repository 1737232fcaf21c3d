package org.sojourn.formats.data;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.formats.text.CsvRows;
import org.sojourn.formats.text.Numbers;

/**
 * What each column of a list of spikes is for. None is given a role, or left out, without a word.
 */
final class SpikeColumns {
  private static final String NUMBER = "s?([ _.]?(ids?|index|idx|label|name|number|num|no))?";
  private static final Pattern TIME =
      Pattern.compile("(?i)(spike[ _.]?)?(times?|t|ts|timestamps?|samples?)([ _.(\\[].*)?");
  private static final Pattern UNIT =
      Pattern.compile("(?i)i|(spike[ _.]?)?(unit|neuron|cell|cluster|sender|gid|node)" + NUMBER);
  private static final Pattern SITE =
      Pattern.compile(
          "(?i)(channel|chan|ch|electrode|tetrode|shank|probe|population|pop|area|region|layer)"
              + NUMBER);
  private static final Pattern TRIAL =
      Pattern.compile(
          "(?i)(trial|session|sweep|epoch|block|segment|run|recording|repeat|repetition|chain)"
              + NUMBER);
  private static final Pattern MEASUREMENT =
      Pattern.compile(
          "(?i)|unnamed: \\d+|index|(spike["
              + " _.]?)?(id|amp|amplitude|depth|template|width|energy|peak|pc\\d+)s?|[xyz]");
  private static final Pattern WEIGHT =
      Pattern.compile("(?i)n|counts?|weights?|freq(uency)?|n_?spikes");

  final int time;

  /** The columns that name a unit together. Its own name is last. */
  final int[] unit;

  /** The columns whose values each have a clock of their own. */
  final int[] trial;

  /** The columns that no name explains. They are harmless while each unit keeps one value there. */
  private final int[] unknown;

  private final List<String> names;
  private final Map<List<String>, List<String>> unknownByUnit = new HashMap<>();

  /** For two columns with no names that say what they are. */
  SpikeColumns(int time) {
    this.time = time;
    unit = new int[] {1 - time};
    trial = new int[0];
    unknown = new int[0];
    names = List.of();
  }

  SpikeColumns(CsvRows.Row header, List<CsvRows.Row> body, Map<String, String> roles) {
    names = header.cells();
    if (!names.containsAll(roles.keySet())) {
      throw new InputException("--role names a column that it lacks; its columns are %s", names);
    }
    time = first(header, TIME);
    int own = first(header, UNIT);
    IntArrayList sites = new IntArrayList();
    IntArrayList trials = new IntArrayList();
    IntArrayList unexplained = new IntArrayList();
    for (int k = 0; k < names.size(); k++) {
      String role = roles.getOrDefault(names.get(k), "");
      if (k == time || k == own || role.equals("ignore")) {
        continue;
      }
      if (role.equals("unit") || (role.isEmpty() && is(k, SITE))) {
        sites.add(k);
      } else if (role.equals("trial") || is(k, TRIAL)) {
        trials.add(k);
      } else if (is(k, TIME)
          || (is(k, WEIGHT) && Arrays.stream(SpikeFile.numbers(body, k)).anyMatch(n -> n != 1))) {
        throw new InputException(
            "the column %s could be a second clock or a weight, which a list of spikes cannot have;"
                + " give --role %s=ignore to leave it out",
            quoted(k), quoted(k));
      } else if (!is(k, MEASUREMENT)) {
        unexplained.add(k);
      }
    }
    unit = IntStream.concat(sites.intStream(), IntStream.of(own).filter(k -> k >= 0)).toArray();
    if (unit.length == 0) {
      throw new InputException("--role leaves no column to name the units");
    }
    trial = trials.toIntArray();
    unknown = unexplained.toIntArray();
  }

  static boolean areNamed(CsvRows.Row header) {
    return first(header, TIME) >= 0 && (first(header, UNIT) >= 0 || first(header, SITE) >= 0);
  }

  static boolean namesTrials(CsvRows.Row header) {
    return first(header, TRIAL) >= 0;
  }

  private static int first(CsvRows.Row header, Pattern name) {
    return IntStream.range(0, header.size())
        .filter(k -> name.matcher(header.get(k)).matches())
        .findFirst()
        .orElse(-1);
  }

  private boolean is(int column, Pattern name) {
    return name.matcher(names.get(column)).matches();
  }

  private String quoted(int column) {
    return Numbers.quoted(names.get(column));
  }

  private String quoted(IntStream columns) {
    return columns.mapToObj(this::quoted).collect(Collectors.joining(", "));
  }

  static List<String> cells(CsvRows.Row row, int[] columns) {
    return Arrays.stream(columns).mapToObj(row::get).toList();
  }

  /** Asks about an unknown column as soon as it tells two spikes of one unit apart. */
  void check(CsvRows.Row row) {
    List<String> before =
        unknown.length == 0
            ? null
            : unknownByUnit.putIfAbsent(cells(row, unit), cells(row, unknown));
    for (int k = 0; before != null && k < unknown.length; k++) {
      if (!before.get(k).equals(row.get(unknown[k]))) {
        throw new InputException(
            "line %d: the column %s could be part of a unit's name, or a trial with its own clock;"
                + " give --role %2$s=unit, --role %2$s=trial or --role %2$s=ignore",
            row.line(), quoted(unknown[k]));
      }
    }
  }

  String describe() {
    if (names.isEmpty()) {
      return time == 0 ? "time first" : "unit first";
    }
    String left =
        quoted(
            IntStream.range(0, names.size())
                .filter(
                    k ->
                        k != time
                            && IntStream.concat(Arrays.stream(unit), Arrays.stream(trial))
                                .noneMatch(used -> used == k)));
    return "times from "
        + quoted(time)
        + ", units from "
        + quoted(Arrays.stream(unit))
        + (trial.length == 0 ? "" : ", trials from " + quoted(Arrays.stream(trial)))
        + (left.isEmpty() ? "" : ", " + left + " left out");
  }
}
