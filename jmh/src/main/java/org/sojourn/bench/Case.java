package org.sojourn.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.output.Output;
import org.sojourn.kernel.Kernels;
import org.sojourn.kernel.random.Randomness;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.lanes.Bundle;
import org.sojourn.sampler.packed.PackedModel;
import org.sojourn.target.Lattice;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/**
 * One thing to time, written as in "point sk 100 1 vector est".
 *
 * @param subject a sampler, "walkers-RULE", "ladder", "packed", a baseline, a part, "mixed" or
 *     "threadsN"
 * @param target poisson, sk, neural, torus (a ferromagnet), glass (a ±J torus), cube (a ±J cube),
 *     or file
 * @param coupling Λ, β or α
 */
public record Case(
    String subject, String target, int size, double coupling, String kernel, boolean estimators) {
  public static final String FILE_PROPERTY = "sojourn.bench.file";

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

  /** The library's sampler, or null for a baseline or a part. */
  public @Nullable SamplerKind sampler() {
    return subject.equals("mixed")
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
    return subject.equals("packed")
        ? SamplerKind.METROPOLIS
        : subject.startsWith("walkers-")
            ? SamplerKind.named(subject.substring("walkers-".length()))
            : sampler();
  }

  /** Whether the first release could run it. */
  public boolean predatesLanes() {
    return !inLanes() && !subject.equals("cluster");
  }

  /** Whether it is the library's own loop, and so held to the gate. */
  public boolean isGated() {
    return sampler() != null
        || subject.startsWith("walkers-")
        || subject.equals("ladder")
        || subject.equals("packed");
  }

  public long stepsPerCall() {
    return isThreaded() ? THREADED_JUMPS : sweeps() ? SWEEPS : JUMPS;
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

  /** Whether one call takes most of a second. */
  public boolean hasLongCalls() {
    return isThreaded() || (sweeps() && size > 100_000);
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
    return isGated()
        && kernel.equals("vector")
        && (!subject.equals("packed") || Kernels.vectorBits() >= 256)
        && (inLanes() || target.equals("sk") || target.equals("neural"));
  }

  PaperWeights weights() {
    return target.equals("sk") ? PaperWeights.forSk(size) : PaperWeights.forNeural(size);
  }

  public Target build() {
    return switch (target) {
      case "poisson" -> Target.poisson(coupling, size);
      case "sk" -> weights().sk(coupling);
      case "neural" -> weights().neural(coupling, 0, 1);
      case "cube" ->
          new Lattice(Collections.nCopies(3, (int) Math.round(Math.cbrt(size))))
              .ising(Lattice.Couplings.PM, 1, 0)
              .at(coupling);
      case "torus", "glass" -> torus((int) Math.round(Math.sqrt(size)));
      default -> ModelFile.read(Path.of(System.getProperty(FILE_PROPERTY, target))).at(coupling);
    };
  }

  private Target torus(int side) {
    QuadraticModel model = QuadraticModel.ising(side * side);
    Randomness random = new Randomness(1, 0);
    DoubleSupplier bond = () -> target.equals("glass") ? 2 * random.below(2) - 1 : -1;
    for (int site = 0; site < side * side; site++) {
      model
          .addPair(site, site - site % side + (site + 1) % side, bond.getAsDouble())
          .addPair(site, (site + side) % (side * side), bond.getAsDouble());
    }
    return model.at(coupling);
  }
}
