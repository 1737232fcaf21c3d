package org.sojourn.engine;

import java.util.ArrayList;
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

  public void save(Archive archive) {
    archive.texts(List.of(engine, sampler.label()));
    archive.value(walkers);
    archive.resizable(rungs);
    archive.value(automatic);
    archive.texts(notes);
    archive.texts(doubts);
    archive.value(met.size());
    for (int[] state : met) {
      archive.value(state.length);
      archive.values(state);
    }
  }

  private static List<int[]> restoreStates(Archive in) {
    List<int[]> states = new ArrayList<>();
    for (int left = in.value(0); left > 0; left--) {
      int[] state = new int[in.value(0)];
      in.values(state);
      states.add(state);
    }
    return states;
  }

  /** From a checkpoint of this format, which is 3 or later. */
  public static Method restore(Archive in, int format) {
    List<String> names = in.texts(List.of());
    return new Method(
        names.get(0),
        SamplerKind.named(names.get(1)),
        in.value(0),
        in.resizable(new double[0]),
        in.value(false),
        in.texts(List.of()),
        in.texts(List.of()),
        format == 3 ? List.of() : restoreStates(in));
  }
}
