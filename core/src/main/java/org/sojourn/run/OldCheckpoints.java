package org.sojourn.run;

import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
 * Resumes the runs that earlier releases saved, and alone knows the order of their sections.
 * Formats 1 and 2 hold no schedule, but a list of the run's settings as text, which has its
 * lengths.
 */
final class OldCheckpoints {
  private static final Set<String> SINCE_SECOND = Set.of("choosing", "confirmation", "best");

  /** Format 3 holds these after all else, chain by chain and in this order. */
  private static final List<String> SINCE_THIRD =
      List.of("draw spacing", "observables", "bridge units", "pair products");

  final Archive archive;
  private final int format;
  private final DataInput input;
  private final Settings settings;
  private final Workers workers;
  private final Map<Integer, Runnable> lastOfChain = new TreeMap<>();
  private final List<Runnable> last = new ArrayList<>();

  OldCheckpoints(int format, DataInput input, Settings settings, Workers workers) {
    this.format = format;
    this.input = input;
    this.settings = settings;
    this.workers = workers;
    archive = Archive.restoring(input, this::place);
  }

  private void place(String name, Runnable section) {
    if (format >= 2 && SINCE_SECOND.contains(name)) {
      section.run();
    } else if (format == 3 && SINCE_THIRD.contains(name)) {
      lastOfChain.put(SINCE_THIRD.indexOf(name), section);
    }
    if (name.equals("best")) {
      last.addAll(lastOfChain.values());
      lastOfChain.clear();
    }
  }

  void finish(Rounds rounds) {
    last.forEach(Runnable::run);
    if (format == 1) {
      rounds.stopping.confirmLastReading();
    }
  }

  boolean holdsPlan() {
    return format >= 3;
  }

  /** Starts the run that a checkpoint with no plan describes. */
  Rounds start() throws IOException {
    Run.requireSame(
        settings.outputs().observables() == null && settings.length().reads().isEmpty());
    String first = input.readUTF();
    if (format == 1) {
      return firstFormat(first);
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
            .saying(
                // The verdict now adds the note on exactness itself.
                archive.texts(List.of()).stream()
                    .filter(note -> !note.contains("are exact"))
                    .toList(),
                archive.texts(List.of()));
    return start(method, input.readUTF());
  }

  private Rounds firstFormat(String identity) {
    SamplerKind sampler = SamplerKind.valueOf(identity.substring(1, identity.indexOf(',')));
    Run.requireSame(
        (settings.isAuto() || sampler == settings.asked())
            && settings.walkers().orElse(1) == 1
            && settings.ladder() != Settings.LadderUse.ALWAYS
            && !settings.logZ());
    List<String> notes =
        settings.isAuto() ? List.of("auto picked the " + sampler.label() + " sampler.") : List.of();
    return start(alone(sampler).method(sampler, 1, false).saying(notes, List.of()), identity);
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
    Engine engine = Engines.build(new Forms(settings), method);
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
    return new Rounds(Plan.of(settings, engine, schedule), workers);
  }
}
