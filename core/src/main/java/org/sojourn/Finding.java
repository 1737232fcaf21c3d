package org.sojourn;

import java.util.List;

/**
 * A warning or a note about an answer. Only Sojourn makes these, and later releases may add
 * components.
 *
 * @param code names its kind, and stays the same when the text is reworded. docs/diagnostics.md
 *     lists them
 * @param warns whether it is a reason not to trust the answer
 * @param curable whether a longer run may make it go away
 */
public record Finding(String code, String text, boolean warns, boolean curable) {
  @Internal
  public Finding {}

  /** The texts of the warnings, or else of the notes. */
  @Internal
  public static List<String> texts(List<Finding> findings, boolean warning) {
    return findings.stream()
        .filter(finding -> finding.warns == warning)
        .map(Finding::text)
        .toList();
  }
}
