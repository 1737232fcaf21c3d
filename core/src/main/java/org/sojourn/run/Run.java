package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;
import org.sojourn.InputException;
import org.sojourn.kernel.Archive;
import org.sojourn.target.Target;

/**
 * A run that its caller moves along, a round at a time, so that it can be watched, stopped or
 * saved. A round takes some tens of milliseconds, or longer on a large model. Use it from one
 * thread.
 */
public final class Run implements AutoCloseable {
  private static final int FORMAT_VERSION = 1;

  /** A run for an ESS gives up if it is below {@link #STUCK_ESS} after this many default runs. */
  private static final int PATIENCE = 30;

  private static final double STUCK_ESS = 20;

  private final Plan plan;
  private final Workers workers;
  private final List<Chain> chains;
  private long burned;
  private long steps;
  private double elapsed;
  private double ess;
  private long nextEssCheck;

  /**
   * Checks the options and starts the chains.
   *
   * @throws InputException if the target cannot be sampled exactly with these options
   */
  public Run(Target target, Options options) {
    Plan settled = new Plan(target, options.copy());
    double spacing = settled.drawSpacing();
    plan = settled;
    Workers threads = new Workers(Math.min(options.threads, options.chains));
    workers = threads;
    try {
      chains =
          PhaseEvent.during(
              "start",
              plan,
              0,
              () -> threads.map(options.chains, index -> new Chain(settled, index, spacing)));
    } catch (RuntimeException e) {
      threads.close();
      throw e;
    }
  }

  /** Whether the steps, the time or the ESS that were asked for have been reached. */
  public boolean isDone() {
    boolean gaveUp =
        plan.steps == Long.MAX_VALUE
            && plan.options.seconds == 0
            && steps / PATIENCE > plan.defaultSteps
            && ess < STUCK_ESS;
    return steps > 0 && (progress() >= 1 || gaveUp);
  }

  /** The share of the run that is done, from 0 to 1. */
  public double progress() {
    Options options = plan.options;
    double share =
        steps >= plan.steps
            ? 1
            : Math.min(
                Math.nextDown(1.0),
                (burned + (double) steps) / (plan.burnIn + (double) plan.steps));
    share = Math.max(share, options.seconds > 0 ? elapsed / options.seconds : 0);
    return Math.min(1, Math.max(share, options.minEss > 0 ? ess / options.minEss : 0));
  }

  /** Whether burn-in is over, so that there is a {@link #result}. */
  public boolean hasResult() {
    return steps > 0;
  }

  /** Moves every chain on by one round. */
  public void advance() {
    long before = System.nanoTime();
    double timeForBurnIn = plan.options.seconds * (plan.burnsInByTime() ? 0.1 : 0.5);
    if (steps == 0 && burned < plan.burnIn && (timeForBurnIn == 0 || elapsed < timeForBurnIn)) {
      long round = Math.min(plan.roundSteps, plan.burnIn - burned);
      onEveryChain("burn-in", round, chain -> chain.burn(round));
      burned += round;
    } else {
      long round = Math.min(plan.roundSteps, plan.steps - steps);
      onEveryChain("sampling", round, chain -> chain.sample(round));
      steps += round;
      if (plan.options.minEss > 0 && steps >= nextEssCheck) {
        ess = new Summary(plan, chains).worst().ess(chains.size());
        nextEssCheck = steps + steps / 5;
      }
    }
    elapsed += (System.nanoTime() - before) * 1e-9;
  }

  private void onEveryChain(String phase, long round, Consumer<Chain> action) {
    workers.map(
        chains.size(),
        index ->
            PhaseEvent.during(
                phase,
                plan,
                round,
                () -> {
                  action.accept(chains.get(index));
                  return index;
                }));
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
    return PhaseEvent.during(
        "summary", plan, steps, () -> new Summary(plan, chains).result(burned, steps, isDone()));
  }

  /** Writes all that is needed to go on. It holds neither the target nor the options. */
  public void save(DataOutput output) throws IOException {
    output.writeInt(FORMAT_VERSION);
    output.writeUTF(plan.identity());
    transfer(Archive.saving(output));
  }

  /**
   * Makes a new run go on from a saved one, which must have had the same target and options. It
   * then ends as the saved run would have.
   */
  public void restore(DataInput input) throws IOException {
    if (burned + steps > 0) {
      throw new IllegalStateException("only a run that has not advanced can be restored");
    }
    if (input.readInt() != FORMAT_VERSION || !input.readUTF().equals(plan.identity())) {
      throw new InputException("the saved run has other options, or comes from a newer Sojourn");
    }
    transfer(Archive.restoring(input));
  }

  private void transfer(Archive archive) throws IOException {
    try {
      burned = archive.value(burned);
      steps = archive.value(steps);
      elapsed = archive.value(elapsed);
      ess = archive.value(ess);
      nextEssCheck = archive.value(nextEssCheck);
      chains.forEach(chain -> chain.transfer(archive));
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  @Override
  public void close() {
    workers.close();
  }
}
