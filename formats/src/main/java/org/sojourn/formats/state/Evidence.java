package org.sojourn.formats.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.density.Layout;
import org.sojourn.formats.text.Fields;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.target.Target;

/** Observed values, as UAI evidence files or as LABEL=VALUE pairs, and soft evidence. */
public final class Evidence {
  /** As in on:0.8,off:0.2, but not after a time of day. */
  private static final Pattern NAMED_WEIGHTS =
      Pattern.compile("(?<!\\d\\d):[\\d.]++(,\\d++;|[,;]) ?\\w++:[\\d.,]++\\W*+$");

  private final Target target;
  private final Map<String, Integer> indexOf = new HashMap<>();
  private final Map<Integer, Integer> values = new TreeMap<>();

  private final Map<Integer, double[]> likelihoods = new TreeMap<>();
  private final List<List<String>> stateNames;

  public Evidence(Target target) {
    this(target, List.of());
  }

  /** With names that may stand for each variable's states. */
  public Evidence(Target target, List<List<String>> stateNames) {
    this.target = target;
    this.stateNames = stateNames;
  }

  private @Nullable Integer variable(String label) {
    if (indexOf.isEmpty()) {
      IntStream.range(0, target.size()).forEach(v -> indexOf.put(target.labels().get(v), v));
    }
    return indexOf.get(label);
  }

  /** A line that begins as a comment does is none if it begins with a label. */
  private boolean isComment(Fields lines) {
    int split = lines.text().lastIndexOf('=');
    return lines.isComment()
        && (split < 0
            ? lines.size() != 2 || variable(lines.get(0)) == null
            : variable(lines.text().substring(0, split).strip()) == null);
  }

  /** Such a line must not pass for a title. */
  private boolean lacksOnlyItsEqualsSign(String line) {
    int colon = line.indexOf(':');
    return colon >= 0
        && (variable(line.substring(0, colon).strip()) != null
            || NAMED_WEIGHTS.matcher(line).find());
  }

  /** Adds one LABEL=VALUE pair. The label may itself hold an equals sign. */
  public void add(String pair) {
    split(pair, this::add);
  }

  /** Adds one LABEL=W0,W1,… or LABEL=STATE:W,… as soft evidence. */
  public void addLikelihood(String pair) {
    split(pair, this::addLikelihood);
  }

  private void addLikelihood(String label, String text) {
    int variable = require(label);
    if (likelihoods.put(variable, Weights.parse(label, text, statesOf(variable))) != null) {
      throw new InputException("%s is given two likelihoods", Numbers.quoted(label));
    }
  }

  /** The names of a variable's states, or else its values. */
  private List<String> statesOf(int variable) {
    Layout layout = target.layout();
    int first = layout.starts()[variable];
    if (!stateNames.isEmpty()) {
      return stateNames.get(variable);
    }
    return layout.isCategorical()
        ? Layout.numbered(layout.states()[variable])
        : IntStream.of(0, first < layout.starts()[variable + 1] ? layout.step()[first] : 1)
            .mapToObj(step -> Integer.toString(layout.base()[variable] + step))
            .toList();
  }

  private int require(String label) {
    Integer variable = variable(label);
    if (variable == null) {
      throw new InputException(
          "the model has no variable %s; its labels begin %s",
          Numbers.quoted(label), target.labels().subList(0, Math.min(5, target.size())));
    }
    return variable;
  }

  private void split(String pair, BiConsumer<String, String> reader) {
    int split = pair.lastIndexOf('=');
    // A state's name may hold one too, as in a=>=5.
    for (int at = split; at > 0; at = pair.lastIndexOf('=', at - 1)) {
      if (variable(pair.substring(0, at).strip()) != null) {
        split = at;
        break;
      }
    }
    if (split < 0) {
      throw new InputException("expected LABEL=VALUE, but found %s", Numbers.quoted(pair));
    }
    reader.accept(pair.substring(0, split).strip(), pair.substring(split + 1).strip());
  }

  private void add(String label, String text) {
    int variable = require(label);
    int named = stateNames.isEmpty() ? -1 : stateNames.get(variable).indexOf(text);
    // Weights need their states' names here, since 1,0 could also be a value with a decimal comma.
    if (named < 0 && text.contains(":")) {
      addLikelihood(label, text);
      return;
    }
    double value = named >= 0 ? named : Numbers.parse(text, false);
    if (value != (int) value) {
      throw new InputException(
          "the value of %s must be a whole number%s, but is %s%s",
          Numbers.quoted(label),
          stateNames.isEmpty() ? "" : " or one of " + stateNames.get(variable),
          Numbers.quoted(text),
          text.contains(",") ? "; for soft evidence, give each weight as STATE:WEIGHT" : "");
    }
    Integer earlier = values.put(variable, (int) value);
    if (earlier != null && earlier != (int) value) {
      throw new InputException("%s is given both %d and %s", Numbers.quoted(label), earlier, text);
    }
  }

  /** Adds a file of LABEL=VALUE lines, or a count followed by that many labels and values. */
  public void read(Path file) {
    Input.reading(
        file,
        () -> {
          List<String> tokens = new ArrayList<>();
          try (Fields lines = new Fields(file)) {
            while (lines.next()) {
              if (isComment(lines)) {
                continue;
              }
              boolean first = tokens.isEmpty() && values.isEmpty() && likelihoods.isEmpty();
              if (lines.text().contains("=")) {
                // A spreadsheet quotes a cell that holds a comma.
                add(lines.text().replaceFirst("^\\s*\"([^\"]*)\"[\\s,;]*$", "$1"));
              } else if (lacksOnlyItsEqualsSign(lines.text())) {
                throw lines.problem(
                    "expected LABEL=VALUE or LABEL=STATE:WEIGHT,..., but found no '='");
              } else if (!(first
                  && variable(lines.get(0)) == null
                  && lines.skipsTitle(Fields.ANY_WIDTH))) {
                IntStream.range(0, lines.size()).mapToObj(lines::get).forEach(tokens::add);
              }
            }
          }
          if (tokens.isEmpty() && values.isEmpty() && likelihoods.isEmpty()) {
            throw new InputException(
                "it holds no evidence; a file that means none holds the count 0");
          }
          // Files of the older competitions start with their number of samples.
          int countAt =
              tokens.size() % 2 == 0 && !tokens.isEmpty() && tokens.get(0).equals("1") ? 1 : 0;
          if (!tokens.isEmpty()
              && 2 * Numbers.parse(tokens.get(countAt), false) != tokens.size() - countAt - 1) {
            throw new InputException(
                "expected a count and then that many pairs of variable and value, but %s is"
                    + " followed by %d fields",
                Numbers.quoted(tokens.get(0)), tokens.size() - 1);
          }
          for (int k = countAt + 1; k < tokens.size(); k += 2) {
            add(tokens.get(k), tokens.get(k + 1));
          }
          return this;
        });
  }

  /** The target given all that was added. */
  public Target clamped() {
    return target.withLikelihoods(likelihoods).clamp(values);
  }
}
