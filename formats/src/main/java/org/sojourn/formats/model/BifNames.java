package org.sojourn.formats.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds BIF's names, which writers leave unquoted though they hold spaces, commas or brackets. */
final class BifNames {
  private static final Pattern WORD = Pattern.compile("\"[^\"]*+\"|[^\\s,\"]++");
  private static final Pattern PHRASE = Pattern.compile("(?:\"[^\"]*+\"|[^,\"]++)++");
  private static final Pattern WITH_INTERVALS =
      Pattern.compile("(?:[\\[(][^\\[\\]()]*+[\\[\\])]|[^,])++");
  private static final Pattern BEFORE_SPACED_COMMA = Pattern.compile("(?:[^,]++|,(?!\\s))++");
  private static final String SEPARATORS = " ,|";

  /**
   * No name is looked for in more characters than this, so that a damaged line is refused quickly.
   */
  private static final int LONGEST = 500;

  private BifNames() {}

  /** Without quotes, and with single spaces. */
  static String bare(String name) {
    return name.replace("\"", "").strip().replaceAll("\\s+", " ");
  }

  /**
   * The first way of splitting a list that gives the promised number of names, or else its words.
   */
  static List<String> split(String list, double count) {
    return Stream.of(PHRASE, WITH_INTERVALS, BEFORE_SPACED_COMMA)
        .map(way -> split(list, way))
        .filter(names -> names.size() == count)
        .findFirst()
        .orElseGet(() -> split(list, WORD));
  }

  private static List<String> split(String list, Pattern name) {
    return name.matcher(list)
        .results()
        .map(found -> bare(found.group()))
        .filter(found -> !found.isEmpty())
        .toList();
  }

  /**
   * Reads a list of known names, taking the longest that fits at each place. A word that fits none
   * is listed as it is.
   */
  static List<String> match(String list, IntFunction<Collection<String>> known) {
    String text = bare(list);
    List<String> names = new ArrayList<>();
    for (int at = 0; at < text.length(); at++) {
      if (SEPARATORS.indexOf(text.charAt(at)) >= 0) {
        continue;
      }
      String name = "";
      for (int end = at + 1;
          end <= text.length() && (name.isEmpty() || end <= at + LONGEST);
          end++) {
        if ((end == text.length() || SEPARATORS.indexOf(text.charAt(end)) >= 0)
            && (name.isEmpty() || known.apply(names.size()).contains(text.substring(at, end)))) {
          name = text.substring(at, end);
        }
      }
      names.add(name);
      at += name.length();
    }
    return names;
  }
}
