package org.sojourn.engine;

import java.util.List;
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
 */
public record Method(
    String engine,
    SamplerKind sampler,
    int walkers,
    double[] rungs,
    boolean automatic,
    List<String> notes,
    List<String> doubts) {
  public Method withRungs(double[] places) {
    return new Method(engine, sampler, walkers, places, automatic, notes, doubts);
  }

  public Method saying(List<String> newNotes, List<String> newDoubts) {
    return new Method(
        engine, sampler, walkers, rungs, automatic, List.copyOf(newNotes), List.copyOf(newDoubts));
  }

  public void save(Archive archive) {
    archive.texts(List.of(engine, sampler.label()));
    archive.value(walkers);
    archive.resizable(rungs);
    archive.value(automatic);
    archive.texts(notes);
    archive.texts(doubts);
  }

  public static Method restore(Archive in) {
    List<String> names = in.texts(List.of());
    return new Method(
        names.get(0),
        SamplerKind.named(names.get(1)),
        in.value(0),
        in.resizable(new double[0]),
        in.value(false),
        in.texts(List.of()),
        in.texts(List.of()));
  }
}
