package org.sojourn.formats.state;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sojourn.InputException;
import org.sojourn.density.Layout;
import org.sojourn.formats.text.Numbers;

/**
 * The weights of a variable's states: in their order, as in 0.8,0.2, or by name, as in
 * on:0.8,off:0.2.
 */
final class Weights {
  private Weights() {}

  static double[] parse(String label, String text, List<String> states) {
    // Beside semicolons, a comma is a decimal mark. A spreadsheet may pad the line with either.
    String list = text.replaceFirst("[\\s,;\"]+$", "");
    boolean semicolons = list.contains(";");
    if (!list.contains(":")) {
      return Arrays.stream(list.split(semicolons ? ";" : ",", -1))
          .mapToDouble(weight -> number(label, weight, semicolons))
          .toArray();
    }
    double[] weights = DoubleStream.generate(() -> Double.NaN).limit(states.size()).toArray();
    // A state's name may itself hold a comma, so a separator counts only after a weight.
    Matcher item =
        Pattern.compile(
                semicolons
                    ? "\\G\\s*(.*?)\\s*:([^:;]*)(?:;|$)"
                    : "\\G\\s*(.*?)\\s*:([^:,]*)(?:,|$)")
            .matcher(list);
    Map<String, Integer> named = places(states);
    // A state's number serves too, unless some name is a number.
    Map<String, Integer> numbered =
        states.stream().allMatch(state -> Double.isNaN(Numbers.parse(state, false)))
            ? places(Layout.numbered(states.size()))
            : named;
    int end = 0;
    for (; end < list.length() && item.find(); end = item.end()) {
      String name = item.group(1);
      int state =
          named.getOrDefault(name, numbered.getOrDefault(name.replaceFirst("^\\+", ""), -1));
      if (state < 0 || !Double.isNaN(weights[state])) {
        throw new InputException(
            "the likelihood of %s must name each of the states %s once, but names %s%s",
            Numbers.quoted(label), states, Numbers.quoted(name), state < 0 ? "" : " twice");
      }
      weights[state] = number(label, item.group(2), semicolons);
    }
    if (end < list.length() || Arrays.stream(weights).anyMatch(Double::isNaN)) {
      throw new InputException(
          "the likelihood of %s must give STATE:WEIGHT for each of the states %s, but is %s",
          Numbers.quoted(label), states, Numbers.quoted(text));
    }
    return weights;
  }

  private static Map<String, Integer> places(List<String> names) {
    return IntStream.range(0, names.size())
        .boxed()
        .collect(Collectors.toMap(names::get, k -> k, Math::min));
  }

  private static double number(String label, String text, boolean decimalComma) {
    double weight = Numbers.parse(text.strip(), decimalComma);
    if (Double.isNaN(weight)) {
      throw new InputException(
          "a weight in the likelihood of %s must be a number, but is %s",
          Numbers.quoted(label), Numbers.quoted(text.strip()));
    }
    return weight;
  }
}
