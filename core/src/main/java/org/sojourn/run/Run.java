package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.archive.Archive;
import org.sojourn.choice.Choice;
import org.sojourn.choice.WalkerChoice;
import org.sojourn.engine.Engine;
import org.sojourn.engine.Method;
import org.sojourn.engine.Phases;
import org.sojourn.engine.Plan;
import org.sojourn.engine.Sampling;
import org.sojourn.engine.Workers;
import org.sojourn.engine.kinds.Engines;
import org.sojourn.engine.kinds.Forms;
import org.sojourn.plan.Schedule;
import org.sojourn.plan.Settings;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.cluster.ClusterModel;
import org.sojourn.target.Target;
import org.sojourn.verdict.Summary;
import org.sojourn.verdict.Verdict;

/**
 * A run that its caller moves along, a round at a time, so that it can be watched, stopped or
 * saved. A round takes some tens of milliseconds, or longer on a large model. Use it from one
 * thread.
 */
public final class Run implements AutoCloseable {
  private static final int FORMAT_VERSION = 4;

  /** The forms that releases have run a target in, oldest first. A saved run goes on in its own. */
  private final List<Settings> releases;

  private final Settings settings;
  private final Forms forms;
  private final Workers workers;
  private @Nullable Rounds rounds;

  /** The seconds that the constructor took. */
  private final double checking;

  /**
   * Checks the options. The first round chooses the method and starts the chains, which can take
   * some seconds.
   *
   * @throws InputException if the target cannot be sampled without bias with these options
   */
  public Run(Target target, Options options) {
    Settings asGiven = new Resolver(target, options).settings();
    Settings levelled = asGiven.levelled();
    Settings keeping = asGiven.keepingOwnEnergy();
    // A record's own equals would add 40 ms to the start of every command.
    settings = keeping.target().equals(asGiven.target()) ? levelled : keeping.levelled();
    releases = List.of(asGiven, levelled, settings);
    forms = new Forms(settings);
    new WalkerChoice(settings, forms).check();
    if (settings.asked() == SamplerKind.ELIMINATION) {
      forms.requireElimination(Choice.lastChance(settings));
    }
    if (settings.asked() == SamplerKind.CLUSTER) {
      ClusterModel.require(forms.clusters());
    }
    if (settings.asked() == SamplerKind.BLOCK) {
      forms.requireBlocks(settings.deadline().share(0.5, 1));
    }
    workers = new Workers(settings.threads());
    checking = settings.deadline().elapsed();
  }

  /** The first call does the heavy work of choosing the engine. */
  private Rounds startIfNeeded() {
    if (rounds == null) {
      settings.deadline().resume(checking);
      Plan plan = Plan.of(settings, new Choice(settings, forms, workers).choose());
      rounds = new Rounds(plan, workers);
    }
    return rounds;
  }

  /** Whether the steps, the time or the ESS that were asked for have been reached. */
  public boolean isDone() {
    return hasResult() && progress() >= 1;
  }

  /** The share of the run that is done, from 0 to 1. */
  public double progress() {
    return rounds == null ? 0 : rounds.progress();
  }

  /** Whether burn-in is over, so that there is a {@link #result}. */
  public boolean hasResult() {
    return rounds != null && rounds.sampling.steps > 0;
  }

  /** Moves every chain on by one round. */
  public void advance() {
    startIfNeeded().advance();
  }

  /**
   * The estimates so far. Asking does not change what follows.
   *
   * @throws IllegalStateException during burn-in
   */
  public Result result() {
    if (!hasResult()) {
      throw new IllegalStateException("there are no estimates until burn-in is over");
    }
    Sampling sampling = requireNonNull(rounds).sampling;
    return Phases.during(
        "summary",
        sampling.plan,
        sampling.steps,
        () -> {
          Summary summary = new Summary(sampling);
          return Results.of(summary, Verdict.judge(summary), isDone());
        });
  }

  /** Writes all that is needed to go on. It holds neither the target nor the options. */
  public void save(DataOutput output) throws IOException {
    Rounds started = startIfNeeded();
    Plan plan = started.sampling.plan;
    long before = System.nanoTime();
    output.writeInt(FORMAT_VERSION);
    output.writeUTF(settings.identity());
    try {
      Archive archive = Archive.saving(output);
      archive.value(releases.lastIndexOf(plan.settings()));
      plan.engine().method().transfer(archive);
      plan.schedule().save(archive);
      archive.value(plan.drawSpacing());
      started.transfer(archive);
      started.elapsed += (System.nanoTime() - before) * 1e-9;

    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /**
   * Makes a new run go on from a saved one, which must have had the same target and options. It
   * then ends as the saved run would have.
   */
  public void restore(DataInput input) throws IOException {
    if (rounds != null && rounds.sampling.burned + rounds.sampling.steps > 0) {
      throw new IllegalStateException("only a run that has not advanced can be restored");
    }
    int format = input.readInt();
    requireSame(format >= 1 && format <= FORMAT_VERSION);
    try {
      OldCheckpoints old =
          format == FORMAT_VERSION
              ? null
              : new OldCheckpoints(format, input, releases.get(0), workers);
      Archive archive = old == null ? Archive.restoring(input) : old.archive;
      Rounds restored = old == null || old.holdsPlan() ? planned(input, archive) : old.start();
      restored.transfer(archive);
      if (old != null) {
        old.finish(restored);
      }
      rounds = restored;
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private Rounds planned(DataInput input, Archive archive) throws IOException {
    requireSame(input.readUTF().equals(settings.identity()));
    Settings saved = releases.get(archive.value(0));
    Method method = Engines.ONE_WALKER.method(SamplerKind.AUTO, 1, false).transfer(archive);
    Engine engine = Engines.build(saved.equals(settings) ? forms : new Forms(saved), method);
    return new Rounds(
        new Plan(saved, engine, Schedule.restore(archive), archive.value(0.0)), workers);
  }

  static void requireSame(boolean same) {
    if (!same) {
      throw new InputException("the saved run has other options, or comes from a newer Sojourn");
    }
  }

  @Override
  public void close() {
    workers.close();
  }
}
