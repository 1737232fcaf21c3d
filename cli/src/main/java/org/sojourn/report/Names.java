package org.sojourn.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a model calls its variables, and their states where they have names. */
public record Names(List<String> labels, List<List<String>> states) {
  private static final int SHOWN_VALUES = 16;

  public String state(int variable, int value) {
    return states.isEmpty() ? Integer.toString(value) : states.get(variable).get(value);
  }

  boolean isCutShort() {
    return labels.size() > SHOWN_VALUES;
  }

  /** The first few variables with their values. */
  public String beginningOf(int[] values) {
    return IntStream.range(0, Math.min(SHOWN_VALUES, values.length))
            .mapToObj(v -> labels.get(v) + "=" + state(v, values[v]))
            .collect(Collectors.joining(" "))
        + (isCutShort() ? Text.format(" and %,d more", values.length - SHOWN_VALUES) : "");
  }
}
