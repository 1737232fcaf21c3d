package org.sojourn.bench.gate;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.Case;
import org.sojourn.bench.measure.Mixing;
import org.sojourn.bench.measure.Timing;

/**
 * What the gate found of one case.
 *
 * @param own the working tree's timings of the case; none if it did not run
 * @param comparison of the case, or of a whole run of it; no pairs if the baseline has neither
 * @param profiled the longer pairs that were taken after a failure, or else the same pairs
 * @param findings sentences that say what is wrong, and where to look
 */
public record Ruling(
    Case benchmark,
    Verdict verdict,
    List<Timing> own,
    Comparison comparison,
    Comparison profiled,
    @Nullable Mixing mixing,
    List<String> findings)
    implements Serializable {
  /** From the best to the worst. */
  public enum Verdict {
    PASSED,
    /** It keeps the limits that need no baseline, but its time was not compared. */
    UNCHECKED,
    /** It still looked slower than its margin after the last pair, without proof. */
    UNDECIDED,
    FAILED
  }

  /** A case that could not be judged at all. */
  public static Ruling failed(Case benchmark, String reason) {
    Comparison none = new Comparison(List.of());
    return new Ruling(benchmark, Verdict.FAILED, List.of(), none, none, null, List.of(reason));
  }

  public boolean isCompared() {
    return !comparison.pairs().isEmpty();
  }

  /** Whether the baseline lacked its benchmark, so that a whole run stood in for it. */
  public boolean isThroughApi() {
    return isCompared() && !comparison.ours().get(0).benchmark().equals(benchmark);
  }
}
