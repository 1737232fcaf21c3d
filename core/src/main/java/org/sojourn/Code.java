package org.sojourn;

import java.util.List;
import java.util.Locale;

/** Every kind of {@link Finding}. Scripts depend on these names, in lower case. */
@Internal
public enum Code {
  CHAINS_DISAGREE(Level.CURABLE),
  LOW_ESS(Level.CURABLE),
  NEVER_MOVED(Level.CURABLE),
  ANOTHER_MODE(Level.CURABLE),
  MISSED_STATES(Level.CURABLE),
  LOCKSTEP(Level.CURABLE),
  FEW_ROUND_TRIPS(Level.CURABLE),
  ROUGH_MODES(Level.CURABLE),
  ROUGH_LOG_Z(Level.CURABLE),
  ROUGH_MARGINAL(Level.CURABLE),
  UNFINISHED(Level.CURABLE),
  TARGET_MISSED(Level.CURABLE),
  NOT_CONVERGED(Level.CURABLE),
  HIDDEN_MODE(Level.LASTING),
  SPLIT_SUPPORT(Level.LASTING),
  SUPPORT_HOLE(Level.LASTING),
  ROUNDING(Level.LASTING),
  DOUBTFUL_INPUT(Level.LASTING),
  SHORT_BATCH(Level.LASTING),
  OUT_OF_TIME(Level.LASTING),
  DRAWS_CUT(Level.LASTING),
  TARGET_IMPOSSIBLE(Level.LASTING),
  LIST_HAS_GAPS(Level.LASTING),
  MISFIT(Level.LASTING),
  UNDETERMINED(Level.LASTING),
  METHOD(Level.NOTE),
  EXACT(Level.NOTE),
  UNSEEN_VALUES(Level.NOTE),
  HIGH_MULTIVARIATE_ESS(Level.NOTE),
  ASSUMPTION(Level.NOTE),
  WHY_NOT_CONVERGED(Level.NOTE);

  private enum Level {
    CURABLE,
    LASTING,
    NOTE
  }

  private final Level level;

  Code(Level level) {
    this.level = level;
  }

  /** A finding of this kind, whose text is formatted whatever the locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public Finding says(String format, Object... arguments) {
    return of(String.format(Locale.ROOT, format, arguments));
  }

  public Finding of(String text) {
    return new Finding(label(), text, level != Level.NOTE, level == Level.CURABLE);
  }

  public List<Finding> ofEach(List<String> texts) {
    return texts.stream().map(this::of).toList();
  }

  public boolean is(Finding finding) {
    return finding.code().equals(label());
  }

  private String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
