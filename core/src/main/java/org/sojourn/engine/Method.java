package org.sojourn.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sojourn.archive.Archive;
import org.sojourn.sampler.SamplerKind;

/**
 * How a run samples. A checkpoint holds it, so a run goes on as it began, whatever a later release
 * would choose.
 *
 * @param engine the name of its kind of engine
 * @param walkers how many walkers, or rungs of a ladder, sweep together
 * @param rungs each rung's place on the path, or empty without a ladder
 * @param automatic whether auto chose the sampler, and so may choose among its loops
 * @param notes why it was chosen
 * @param doubts what the choice found that the run will not mend
 * @param met states that pilots and tuning met, as counts. The verdict holds the run's answer
 *     against them
 */
public record Method(
    String engine,
    SamplerKind sampler,
    int walkers,
    double[] rungs,
    boolean automatic,
    List<String> notes,
    List<String> doubts,
    List<int[]> met) {
  public Method withRungs(double[] places) {
    return new Method(engine, sampler, walkers, places, automatic, notes, doubts, met);
  }

  public Method having(List<int[]> alsoMet) {
    return new Method(
        engine,
        sampler,
        walkers,
        rungs,
        automatic,
        notes,
        doubts,
        Stream.concat(met.stream(), alsoMet.stream()).toList());
  }

  public Method noting(String note) {
    return saying(Stream.concat(notes.stream(), Stream.of(note)).toList(), doubts);
  }

  public Method saying(List<String> newNotes, List<String> newDoubts) {
    return new Method(
        engine,
        sampler,
        walkers,
        rungs,
        automatic,
        List.copyOf(newNotes),
        List.copyOf(newDoubts),
        met);
  }

  /** Saves this, or restores another in its place. */
  public Method transfer(Archive archive) {
    List<String> names = archive.texts(List.of(engine, sampler.label()));
    List<int[]> states = new ArrayList<>();
    Method exchanged =
        new Method(
            names.get(0),
            SamplerKind.named(names.get(1)),
            archive.value(walkers),
            archive.resizable(rungs),
            archive.value(automatic),
            archive.texts(notes),
            archive.texts(doubts),
            states);
    archive.section(
        "states met",
        () -> {
          for (int k = 0, count = archive.value(met.size()); k < count; k++) {
            int[] own = k < met.size() ? met.get(k) : new int[0];
            states.add(Arrays.copyOf(own, archive.value(own.length)));
            archive.values(states.get(k));
          }
        });
    return exchanged;
  }
}
