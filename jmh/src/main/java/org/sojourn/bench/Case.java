package org.sojourn.bench;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sojourn.bench.jobs.Jobs;
import org.sojourn.bench.jobs.Problems;
import org.sojourn.formats.output.Output;
import org.sojourn.kernel.Kernels;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.packed.PackedModel;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/**
 * One thing to time, written as in "point sk 100 1 vector est".
 *
 * @param subject a sampler, "walkers-RULE", "ladder", "packed", a baseline, a part, "mixed",
 *     "threadsN", or one of the whole {@link Jobs}
 * @param target poisson, sk, neural, torus (a ferromagnet), glass (a ±J torus), cube (a ±J cube),
 *     graph (a factor graph), own (a user's own f), file, or one of the {@link Regressions} or the
 *     {@link Posteriors}
 * @param coupling Λ, β or α, or a regression's expected size
 */
public record Case(
    String subject, String target, int size, double coupling, String kernel, boolean estimators)
    implements Serializable {

  /** The steps in one call of a benchmark. */
  public static final int JUMPS = 1024;

  public static final int SWEEPS = 16;
  public static final int THREADED_JUMPS = 4_000_000;

  /** Reads a name. The kernel is vector unless it says "scalar", and estimators need "est". */
  public static Case parse(String name) {
    List<String> words = List.of(name.split(" ", -1));
    return new Case(
        words.get(0),
        words.get(1),
        Integer.parseInt(words.get(2)),
        Double.parseDouble(words.get(3)),
        words.contains("scalar") ? "scalar" : "vector",
        words.contains("est"));
  }

  public String name() {
    return subject
        + " "
        + target
        + " "
        + size
        + " "
        + Output.number(coupling)
        + (kernel.equals("scalar") ? " scalar" : "")
        + (estimators ? " est" : "");
  }

  public String fileName() {
    return name().replace(' ', '_');
  }

  /** Whether a step is a whole job, through the public API. */
  public boolean isJob() {
    return Jobs.has(subject);
  }

  /** Whether it runs in a process of its own, which is neither warmed nor profiled. */
  public boolean isProcess() {
    return subject.equals("cold-start");
  }

  /** A whole run of this loop, for a build that has no benchmark of it. */
  public Case asJob() {
    SamplerKind kind = rule();
    String sampler = kind == null ? subject : kind.label() + "-" + walkers();
    return new Case(Jobs.SAMPLE + sampler, target, size, coupling, "vector", false);
  }

  /** The library's sampler, or null for a baseline, a part or a job. */
  public @Nullable SamplerKind sampler() {
    return isJob()
        ? null
        : subject.equals("mixed")
            ? SamplerKind.ZANELLA_BARKER
            : Arrays.stream(SamplerKind.values())
                .filter(kind -> kind.label().equals(subject))
                .findFirst()
                .orElse(null);
  }

  /** Whether it runs many walkers or rungs together. */
  public boolean inLanes() {
    return subject.startsWith("walkers-")
        || subject.startsWith("packed")
        || Set.of("ladder", "ladder64", "rungs", "lanes-floor").contains(subject);
  }

  /**
   * The rule of its walkers, if they are many and sample the target; otherwise as {@link #sampler}.
   */
  public @Nullable SamplerKind rule() {
    return isPacked()
        ? SamplerKind.METROPOLIS
        : subject.startsWith("walkers-")
            ? SamplerKind.named(subject.substring("walkers-".length()))
            : sampler();
  }

  private boolean isPacked() {
    return subject.equals("packed") || subject.equals("packed-mixed");
  }

  /** Whether it is the library's own loop. */
  public boolean isOwnLoop() {
    return sampler() != null
        || subject.startsWith("walkers-")
        || subject.equals("ladder")
        || isPacked();
  }

  public long stepsPerCall() {
    return isJob() ? 1 : isThreaded() ? THREADED_JUMPS : sweeps() ? SWEEPS : JUMPS;
  }

  /** The visits of all walkers in a sweep, or 1. */
  public long jumpsPerStep() {
    return (sweeps() ? size : 1L) * walkers();
  }

  /** The walkers or rungs that a step moves. */
  public int walkers() {
    return subject.startsWith("packed") || subject.equals("ladder64")
        ? PackedModel.WALKERS
        : inLanes() ? Bundle.WALKERS : 1;
  }

  /** Whether one call takes much longer than a turn. */
  public boolean hasLongCalls() {
    return isJob() || isThreaded() || (sweeps() && size > 100_000);
  }

  public boolean isThreaded() {
    return subject.startsWith("threads");
  }

  public boolean sweeps() {
    SamplerKind kind = sampler();
    return inLanes() || (kind != null && kind.sweeps());
  }

  /** Whether its time should go to the vector kernel. */
  public boolean needsVectors() {
    return isOwnLoop()
        && kernel.equals("vector")
        && (!isPacked() || Kernels.vectorBits() >= 256)
        && (inLanes() || isRegression() || target.equals("sk") || target.equals("neural"));
  }

  public boolean isRegression() {
    return Regressions.NAMES.contains(target);
  }

  PaperWeights weights() {
    return target.equals("sk") ? PaperWeights.forSk(size) : PaperWeights.forNeural(size);
  }

  public Target build() {
    return isRegression()
        ? Regressions.build(target, size, coupling)
        : Posteriors.NAMES.contains(target)
            ? Posteriors.named(target, size).target()
            : Problems.build(target, size, coupling);
  }
}
