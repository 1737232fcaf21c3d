package org.sojourn.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.output.Output;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.QuadraticModel;
import org.sojourn.target.Target;

/**
 * One thing to time, written as in "point sk 100 1 vector est".
 *
 * @param subject a sampler, a baseline, a part, "mixed" or "threadsN"
 * @param target poisson, sk, neural, torus, or file
 * @param coupling Λ, β or α
 */
record Case(
    String subject, String target, int size, double coupling, String kernel, boolean estimators) {
  static final String FILE_PROPERTY = "sojourn.bench.file";

  /** Reads a name. The kernel is vector unless it says "scalar", and estimators need "est". */
  static Case parse(String name) {
    List<String> words = List.of(name.split(" ", -1));
    return new Case(
        words.get(0),
        words.get(1),
        Integer.parseInt(words.get(2)),
        Double.parseDouble(words.get(3)),
        words.contains("scalar") ? "scalar" : "vector",
        words.contains("est"));
  }

  String name() {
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
  @Nullable SamplerKind sampler() {
    return subject.equals("mixed")
        ? SamplerKind.ZANELLA_BARKER
        : Arrays.stream(SamplerKind.values())
            .filter(kind -> kind.label().equals(subject))
            .findFirst()
            .orElse(null);
  }

  boolean isThreaded() {
    return subject.startsWith("threads");
  }

  boolean sweeps() {
    SamplerKind kind = sampler();
    return kind != null && kind.sweeps();
  }

  /** Whether its time should go to the vector kernel. */
  boolean needsVectors() {
    return sampler() != null
        && kernel.equals("vector")
        && (target.equals("sk") || target.equals("neural"));
  }

  PaperWeights weights() {
    return target.equals("sk") ? PaperWeights.forSk(size) : PaperWeights.forNeural(size);
  }

  Target build() {
    return switch (target) {
      case "poisson" -> Target.poisson(coupling, size);
      case "sk" -> weights().sk(coupling);
      case "neural" -> weights().neural(coupling, 0, 1);
      case "torus" -> torus((int) Math.round(Math.sqrt(size)));
      default -> ModelFile.read(Path.of(System.getProperty(FILE_PROPERTY, target))).at(coupling);
    };
  }

  private Target torus(int side) {
    QuadraticModel model = QuadraticModel.ising(side * side);
    for (int site = 0; site < side * side; site++) {
      model
          .addPair(site, site - site % side + (site + 1) % side, -1)
          .addPair(site, (site + side) % (side * side), -1);
    }
    return model.at(coupling);
  }
}
