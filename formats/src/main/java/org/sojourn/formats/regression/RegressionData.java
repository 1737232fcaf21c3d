package org.sojourn.formats.regression;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sojourn.density.regression.DataChecks;
import org.sojourn.target.Regression;

/**
 * A regression as its files give it, before any prior is set.
 *
 * @param description how the files were read
 */
public record RegressionData(Regression regression, List<String> labels, String description) {
  /** The first few names, in quotes. */
  static String listed(List<String> names) {
    return DataChecks.names(IntStream.range(0, names.size()), names);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String format(String template, Object... arguments) {
    return String.format(Locale.ROOT, template, arguments);
  }
}
