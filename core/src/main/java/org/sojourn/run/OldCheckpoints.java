package org.sojourn.run;

import java.io.DataInput;
import java.io.IOException;
import java.util.List;
import org.sojourn.archive.Archive;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Length;
import org.sojourn.plan.Outputs;
import org.sojourn.plan.Schedule;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.catalogue.Dynamics;
import org.sojourn.sampler.lanes.Bundle;

/**
 * Resumes the runs that earlier releases saved. Formats 1 and 2 hold no schedule, but a list of the
 * run's settings as text, which has its lengths.
 */
record OldCheckpoints(Settings settings, Forms forms, Workers workers) {
  Rounds restore(int format, DataInput input) throws IOException {
    Run.requireSame(
        settings.outputs().observables() == null && settings.length().reads().isEmpty());
    Archive archive = Archive.restoring(input);
    String first = input.readUTF();
    if (format == 1) {
      return firstFormat(first, archive);
    }
    Temper temper =
        switch (settings.ladder()) {
          case ALWAYS -> Temper.ON;
          case NEVER -> Temper.OFF;
          case IF_NEEDED -> Temper.AUTO;
        };
    Run.requireSame(
        first.equals(
            List.of(
                    settings.asked(),
                    settings.density().dimension(),
                    settings.walkers().orElse(0),
                    temper,
                    settings.rungs().orElse(0),
                    settings.logZ())
                .toString()));
    SamplerKind sampler = SamplerKind.named(archive.texts(List.of()).get(0));
    int walkers = archive.value(false) ? Bundle.WALKERS : 1;
    double[] rungs = archive.resizable(new double[0]);
    boolean beganInFirstFormat = archive.value(false);
    Engines engine =
        rungs.length > 0 ? Engines.LADDER : walkers > 1 ? Engines.BUNDLE : alone(sampler);
    Method method =
        engine
            .method(sampler, walkers, settings.isAuto() && !beganInFirstFormat)
            .withRungs(rungs)
            .saying(archive.texts(List.of()), archive.texts(List.of()));
    Rounds rounds = start(method, input.readUTF());
    rounds.transfer(archive);
    return rounds;
  }

  private Rounds firstFormat(String identity, Archive archive) {
    SamplerKind sampler = SamplerKind.valueOf(identity.substring(1, identity.indexOf(',')));
    Run.requireSame(
        (settings.isAuto() || sampler == settings.asked())
            && settings.walkers().orElse(1) == 1
            && settings.ladder() != Settings.LadderUse.ALWAYS
            && !settings.logZ());
    List<String> notes =
        settings.isAuto() ? List.of("auto picked the " + sampler.label() + " sampler.") : List.of();
    Rounds rounds =
        start(alone(sampler).method(sampler, 1, false).saying(notes, List.of()), identity);
    rounds.sampling.burned = archive.value(0L);
    rounds.sampling.steps = archive.value(0L);
    rounds.elapsed = archive.value(0.0);
    rounds.stopping.resume(archive.value(0.0), archive.value(0L));
    rounds.sampling.chains.forEach(chain -> chain.transfer(archive));
    return rounds;
  }

  private static Engines alone(SamplerKind sampler) {
    return sampler == SamplerKind.ELIMINATION ? Engines.EXACT : Engines.ONE_WALKER;
  }

  private Rounds start(Method method, String identity) {
    String[] saved = identity.split(", ", -1);
    Length length = settings.length();
    Outputs outputs = settings.outputs();
    Dynamics local = settings.local();
    long steps = Long.parseLong(saved[4]);
    long burnIn = Long.parseLong(saved[5]);
    long roundSteps = Long.parseLong(saved[7]);
    Run.requireSame(
        identity.equals(
            List.of(
                    method.sampler(),
                    settings.density().dimension(),
                    settings.chains(),
                    settings.seeds().seed(),
                    length.steps().orElse(steps),
                    length.burnIn().orElse(burnIn),
                    outputs.batch().orElse(0),
                    roundSteps,
                    local.redraw(),
                    outputs.window(),
                    outputs.functions().keySet(),
                    local.service() != null,
                    local.intensity() != null,
                    outputs.draws() != null,
                    outputs.points() != null)
                .toString()));
    Engine engine = Engines.build(forms, method);
    Schedule now = Schedule.of(engine.pace(), length);
    boolean open = steps == Schedule.UNLIMITED;
    Run.requireSame(!open || now.steps() == Schedule.UNLIMITED || length.seconds().isPresent());
    Schedule schedule =
        new Schedule(
            now.stepCost(),
            now.defaultSteps(),
            roundSteps,
            steps,
            burnIn,
            open || length.isOpen() ? Math.min(steps, roundSteps) : steps,
            open && now.untilTrusted(),
            now.essNeedsTrust());
    return new Rounds(Plan.of(settings, engine, schedule), workers, 0);
  }
}
