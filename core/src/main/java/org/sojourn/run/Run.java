package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.kernel.Archive;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.Target;

/**
 * A run that its caller moves along, a round at a time, so that it can be watched, stopped or
 * saved. A round takes some tens of milliseconds, or longer on a large model. Use it from one
 * thread.
 */
public final class Run implements AutoCloseable {
  private static final int FORMAT_VERSION = 2;

  /** What exists once the method has been chosen. */
  private record Started(Sampling sampling, Stopping stopping) {
    Started(Sampling sampling) {
      this(sampling, new Stopping(sampling.plan));
    }
  }

  private final Request request;
  private final Workers workers;
  private @Nullable Started started;
  private double elapsed;

  /** The part of the elapsed time that went to choosing the method. */
  private double surveyed;

  /**
   * Checks the options. The first round chooses the method and starts the chains, which can take
   * some seconds.
   *
   * @throws InputException if the target cannot be sampled exactly with these options
   */
  public Run(Target target, Options options) {
    request = new Request(target, options.copy());
    workers = new Workers(Math.min(options.threads, options.chains));
  }

  private Started started() {
    if (started == null) {
      long before = System.nanoTime();
      Survey.Choice choice = new Survey(request, workers).choose();
      // A short limit is left mostly to the run itself.
      surveyed = Math.min(request.options.seconds / 2, (System.nanoTime() - before) * 1e-9);
      elapsed = surveyed;
      started =
          new Started(
              new Sampling(
                  new Plan(request, request.options, choice.method()), workers, choice.tuned()));
    }
    return started;
  }

  /** Whether the steps, the time or the ESS that were asked for have been reached. */
  public boolean isDone() {
    return hasResult() && progress() >= 1;
  }

  /** The share of the run that is done, from 0 to 1. */
  public double progress() {
    if (started == null) {
      return 0;
    }
    Sampling sampling = started.sampling;
    Plan plan = sampling.plan;
    if (sampling.steps >= plan.steps || started.stopping.isMet(sampling.steps)) {
      return 1;
    }
    double share =
        Math.min(
            Math.nextDown(1.0),
            (sampling.burned + (double) sampling.steps) / (plan.burnIn + (double) plan.steps));
    double seconds = plan.options.seconds;
    return Math.min(
        1,
        Math.max(
            Math.max(share, started.stopping.progress(sampling.steps)),
            seconds > 0 ? elapsed / seconds : 0));
  }

  /** Whether burn-in is over, so that there is a {@link #result}. */
  public boolean hasResult() {
    return started != null && started.sampling.steps > 0;
  }

  /** Moves every chain on by one round. */
  public void advance() {
    Sampling sampling = started().sampling;
    Plan plan = sampling.plan;
    long before = System.nanoTime();
    double timeForBurnIn = plan.options.seconds * (plan.burnsInByTime() ? 0.1 : 0.5);
    if (sampling.steps == 0
        && sampling.burned < plan.burnIn
        && (timeForBurnIn == 0 || elapsed - surveyed < timeForBurnIn)) {
      sampling.burn();
    } else {
      sampling.sample();
      started().stopping.look(sampling);
    }
    elapsed += (System.nanoTime() - before) * 1e-9;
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
    Sampling sampling = started().sampling;
    return PhaseEvent.during(
        "summary", sampling.plan, sampling.steps, () -> new Summary(sampling).result(isDone()));
  }

  /** Writes all that is needed to go on. It holds neither the target nor the options. */
  public void save(DataOutput output) throws IOException {
    Plan plan = started().sampling.plan;
    output.writeInt(FORMAT_VERSION);
    output.writeUTF(request.identity());
    try {
      Archive archive = Archive.saving(output);
      plan.method.transfer(archive);
      output.writeUTF(plan.identity());
      transfer(archive, FORMAT_VERSION);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /**
   * Makes a new run go on from a saved one, which must have had the same target and options. It
   * then ends as the saved run would have.
   */
  public void restore(DataInput input) throws IOException {
    if (started != null && started.sampling.burned + started.sampling.steps > 0) {
      throw new IllegalStateException("only a run that has not advanced can be restored");
    }
    int format = input.readInt();
    requireSame(format == 1 || format == FORMAT_VERSION);
    String identity = input.readUTF();
    Method method =
        format == 1 ? request.firstFormatMethod(identity) : Method.plain(SamplerKind.AUTO, false);
    requireSame(
        format == 1
            ? method != null && request.suitsFirstFormat()
            : identity.equals(request.identity()));
    try {
      Archive archive = Archive.restoring(input);
      Plan plan =
          new Plan(
              request,
              request.options,
              format == 1 ? requireNonNull(method) : requireNonNull(method).transfer(archive));
      requireSame(plan.identity().equals(format == 1 ? identity : input.readUTF()));
      started = new Started(new Sampling(plan, workers, List.of()));
      transfer(archive, format);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private static void requireSame(boolean same) {
    if (!same) {
      throw new InputException("the saved run has other options, or comes from a newer Sojourn");
    }
  }

  private void transfer(Archive archive, int format) {
    Sampling sampling = started().sampling;
    sampling.burned = archive.value(sampling.burned);
    sampling.steps = archive.value(sampling.steps);
    elapsed = archive.value(elapsed);
    surveyed = format > 1 ? archive.value(surveyed) : 0;
    started().stopping.transfer(archive, format);
    sampling.chains.forEach(chain -> chain.transfer(archive, format));
  }

  @Override
  public void close() {
    workers.close();
  }
}
