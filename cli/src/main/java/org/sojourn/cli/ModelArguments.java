package org.sojourn.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.ModelFile;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.model.Objective;
import org.sojourn.formats.state.Evidence;
import org.sojourn.formats.text.Input;
import org.sojourn.report.Text;
import org.sojourn.target.Lattice;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code sample} that say what to sample. */
final class ModelArguments {
  private static final Map<String, Set<String>> FLAGS =
      Map.of(
          "poisson",
          Set.of("--rate", "--size"),
          "ising",
          Set.of("--beta", "--lattice", "--couplings", "--disorder-seed", "--disorders", "--field"),
          "sk",
          Set.of("--beta", "--size", "--weights"),
          "neural",
          Set.of("--alpha", "--a0", "--a1", "--size", "--weights"));
  private static final Set<String> FILE_FLAGS = Set.of("--beta", "--vartype", "--format");

  /** A target, and a sentence on what it is. */
  record Model(
      Target target, String description, List<List<String>> stateNames, List<String> warnings) {
    Model(Target target, String description) {
      this(target, description, List.of(), List.of());
    }
  }

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description =
          "ising, sk, neural, poisson, or a file, which may be compressed (gzip, xz) or - for"
              + " standard input: COO, dimod JSON, qubo, qpbo, Gset, DIMACS, an edge list, a"
              + " polynomial, a matrix (npy, npz, mtx, CSV), UAI, BIF, a loss network, a hard-core"
              + " model, a fitted network or a model of your own that Python saved.")
  String model;

  @Option(names = "--rate", paramLabel = "R", description = "The Poisson mean (default 1).")
  double rate = 1;

  @Option(
      names = "--lattice",
      paramLabel = "SIDES",
      description =
          "The periodic lattice of ising, in one to four dimensions, such as 16x16x16 (default"
              + " 32x32).")
  String lattice = "32x32";

  @Option(
      names = "--couplings",
      paramLabel = "ferro|pm|gauss",
      description = "The couplings of ising: all 1 (the default), +1 or -1 at random, or normal.")
  Lattice.Couplings couplings = Lattice.Couplings.FERRO;

  @Option(
      names = "--disorder-seed",
      paramLabel = "S",
      description = "The seed of random couplings (default 1).")
  long disorderSeed = 1;

  @Option(
      names = "--field",
      paramLabel = "H",
      description = "The field of ising, which favours +1 if it is positive (default 0).")
  double field;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      description = "The scale of the neural weights (default 1).")
  double alpha = 1;

  @Option(
      names = "--a0",
      paramLabel = "X",
      description =
          "In neural, c recent spikes lower a unit's log rate by exp(a0 + a1 c). This is a0"
              + " (default 0).")
  double a0;

  @Option(
      names = "--a1",
      paramLabel = "X",
      description = "This is a1 in the same formula (default 1).")
  double a1 = 1;

  @Option(
      names = "--size",
      paramLabel = "D",
      converter = Count.Small.class,
      description = "The dimension (default 100, or 1 for poisson).")
  @Nullable Integer size;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description =
          "An .npz with weights and biases. Without it they are drawn as in the paper, from a fixed"
              + " seed.")
  @Nullable Path weights;

  @Option(
      names = "--vartype",
      paramLabel = "TYPE",
      description = "spin or binary, where a file does not say.")
  @Nullable String vartype;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "Settles a file that could be read in two ways: coo, gset, biqmac, orlib[:K], mtx, qpbo,"
              + " dimacs, edges[:COLUMN], poly[:terms|:counted], matrix, matrix+vector, uai,"
              + " uai-log, uai-agrum, uai-child-slowest or uai-reversed.")
  @Nullable String format;

  @Option(
      names = "--evidence",
      paramLabel = "FILE",
      description =
          "Observed values: a UAI evidence file, or LABEL=VALUE lines. A line may instead give soft"
              + " evidence, as in b=on:0.8,off:0.2.")
  @Nullable Path evidence;

  @Option(
      names = "--clamp",
      paramLabel = "LABEL=VALUE",
      description = "Holds a variable at a value. May be repeated.")
  List<String> clamps = new ArrayList<>();

  @Option(
      names = "--likelihood",
      paramLabel = "LABEL=W0,W1,...",
      description =
          "Soft evidence: multiplies the weight of each of a variable's states. A weight may also"
              + " be STATE:W. May be repeated.")
  List<String> likelihoods = new ArrayList<>();

  private @Nullable ModelFile file;

  @Nullable Objective objective() {
    return file == null ? null : file.objective();
  }

  boolean isLattice() {
    return model.equals("ising");
  }

  Model load(CommandLine.ParseResult parsed, double beta) {
    return load(parsed, beta, lattice, disorderSeed);
  }

  /** The same on another lattice or draw of its couplings. A file is read only once. */
  synchronized Model load(CommandLine.ParseResult parsed, double beta, String sides, long draw) {
    Set<String> allowed = FLAGS.getOrDefault(model, FILE_FLAGS);
    Stream.concat(FLAGS.values().stream().flatMap(Set::stream), FILE_FLAGS.stream())
        .sorted()
        .filter(flag -> parsed.hasMatchedOption(flag) && !allowed.contains(flag))
        .findFirst()
        .ifPresent(
            flag -> {
              throw new InputException("%s does not apply to %s", flag, model);
            });
    Model whole =
        switch (model) {
          case "poisson" ->
              new Model(Target.poisson(rate, size == null ? 1 : size), "Poisson, rate " + rate);
          case "sk" ->
              new Model(
                  paperWeights(PaperWeights::forSk).sk(beta),
                  "Sherrington-Kirkpatrick, beta " + beta);
          case "neural" ->
              new Model(
                  paperWeights(PaperWeights::forNeural).neural(alpha, a0, a1),
                  "Neural, alpha " + alpha);
          case "ising" ->
              new Model(
                  Lattice.named(sides).ising(couplings, draw, field).at(beta),
                  Text.format(
                      "Ising model on a periodic %s lattice, with %s couplings: E = -sum of J_ij"
                          + " s_i s_j - h sum of s_i; h %s, beta %s",
                      sides, couplings.name().toLowerCase(Locale.ROOT), field, beta));
          default -> fromFile(beta);
        };
    Evidence observed = new Evidence(whole.target, whole.stateNames);
    String description = whole.description;
    if (evidence != null) {
      observed.read(evidence);
      description += Input.titleNote(evidence).map(note -> "; " + note).orElse("");
    }
    clamps.forEach(observed::add);
    likelihoods.forEach(observed::addLikelihood);
    return new Model(observed.clamped(), description, whole.stateNames, whole.warnings);
  }

  private Model fromFile(double beta) {
    if (file == null && !Files.exists(Path.of(model)) && !Input.isPipe(Path.of(model))) {
      throw new InputException(
          "%s: no such file, and it is not ising, poisson, sk or neural", model);
    }
    ModelFile read = file != null ? file : ModelFile.read(Path.of(model), vartype, format);
    file = read;
    return new Model(
        Input.reading(Path.of(model), () -> read.at(beta)),
        read.convention() + (beta == 1 ? "" : "; beta " + beta),
        read.stateNames(),
        read.warnings());
  }

  private PaperWeights paperWeights(IntFunction<PaperWeights> drawn) {
    if (weights != null && size != null) {
      throw new InputException("give --size or --weights, not both");
    }
    return weights == null ? drawn.apply(size == null ? 100 : size) : Npy.readWeights(weights);
  }

  /** The files that are read, by the argument that names each. */
  Map<String, Path> files() {
    Map<String, Path> files = new TreeMap<>();
    if (!FLAGS.containsKey(model)) {
      files.put("MODEL", Path.of(model));
    }
    Optional.ofNullable(weights).ifPresent(file -> files.put("--weights", file));
    Optional.ofNullable(evidence).ifPresent(file -> files.put("--evidence", file));
    return files;
  }
}
