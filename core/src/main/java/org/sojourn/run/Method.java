package org.sojourn.run;

import java.util.List;
import org.sojourn.kernel.Archive;
import org.sojourn.sampler.SamplerKind;

/**
 * How a run samples. A checkpoint holds it, so a run goes on as it began, whatever a later release
 * would choose.
 *
 * @param inLanes whether the walkers, or the ladder's rungs, are in bundles
 * @param rungs each rung's place on the path, or empty without a ladder
 * @param firstFormat whether it began in a checkpoint of format 1
 * @param notes why it was chosen
 * @param doubts what the choice found that the run will not mend
 */
record Method(
    SamplerKind kind,
    boolean inLanes,
    double[] rungs,
    boolean firstFormat,
    List<String> notes,
    List<String> doubts) {
  static Method plain(SamplerKind kind, boolean inLanes) {
    return new Method(kind, inLanes, new double[0], false, List.of(), List.of());
  }

  boolean tempers() {
    return rungs.length > 0;
  }

  Method withRungs(double[] places) {
    return new Method(kind, inLanes, places, firstFormat, notes, doubts);
  }

  Method saying(List<String> newNotes, List<String> newDoubts) {
    return new Method(
        kind, inLanes, rungs, firstFormat, List.copyOf(newNotes), List.copyOf(newDoubts));
  }

  /** Saves this one, or returns the one that was saved. */
  Method transfer(Archive archive) {
    return new Method(
        SamplerKind.named(archive.texts(List.of(kind.label())).get(0)),
        archive.value(inLanes),
        archive.resizable(rungs),
        archive.value(firstFormat),
        archive.texts(notes),
        archive.texts(doubts));
  }
}
