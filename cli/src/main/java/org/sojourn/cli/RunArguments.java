package org.sojourn.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.formats.state.LabelledValues;
import org.sojourn.formats.text.Input;
import org.sojourn.formats.text.Numbers;
import org.sojourn.run.Options;
import org.sojourn.run.Temper;
import org.sojourn.sampler.BaseIntensity;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.stats.observe.Observables;
import org.sojourn.target.Target;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The arguments of {@code sample} and {@code select} that say how to run. */
final class RunArguments {
  @Option(
      names = "--sampler",
      paramLabel = "NAME",
      description =
          "point, birth-death, zanella-sqrt, zanella-min, zanella-barker, scan, gibbs, metropolis,"
              + " cluster, block, elimination, or auto (the default).")
  SamplerKind sampler = SamplerKind.AUTO;

  @Option(
      names = "--walkers",
      paramLabel = "1|16|64",
      description =
          "The walkers in each chain, which are independent states that move together: 16 in the"
              + " vector lanes, or 64 with a bit for each. A named sampler has 1, and auto"
              + " chooses.")
  @Nullable Integer walkers;

  @Option(
      names = "--temper",
      paramLabel = "auto|on|off",
      description =
          "The ladder of temperatures, which crosses between modes. It is auto under --sampler"
              + " auto, and otherwise off.")
  @Nullable Temper temper;

  @Option(
      names = "--rungs",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "Uses a ladder with this many rungs. By default their number is tuned.")
  @Nullable Integer rungs;

  @Option(
      names = "--log-z",
      description = "Also gives the log of Z, which is the sum of all the states' weights.")
  boolean logZ;

  @Option(
      names = "--observe",
      split = ",",
      paramLabel = "LIST",
      description =
          "Observables to measure: magnetisation, overlap, energy, or a file of weights that"
              + " defines a sum of your own (FILE:values or FILE:labelled says what its lines"
              + " hold). The energy per site and the specific heat come with any of them.")
  List<String> observe = List.of();

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = Count.Bytes.class,
      description = "The memory that an exact answer may use, as in 2g (default half the heap).")
  @Nullable Long memory;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Count.class,
      description =
          "The steps to keep from each chain, such as 9M. A step is a sweep over all the variables,"
              + " or for a jump sampler one change. The default suits the model's size.")
  @Nullable Long steps;

  @Option(
      names = "--burn-in",
      paramLabel = "N",
      converter = Count.class,
      description =
          "The steps to discard at the start of each chain (default a tenth of those kept).")
  @Nullable Long burnIn;

  @Option(
      names = "--batch",
      paramLabel = "N",
      converter = Count.class,
      description =
          "The steps in each batch from which the multivariate effective sample size is found. By"
              + " default it is chosen from the run.")
  @Nullable Long batch;

  @Option(
      names = "--chains",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "The number of independent chains (default 4).")
  int chains = 4;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "Threads (default all). They never change the estimates.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--seed", paramLabel = "S", description = "The seed (default 1).")
  long seed = 1;

  @Option(names = "--seconds", paramLabel = "S", description = "Stops after this much time.")
  @Nullable Double seconds;

  @Option(
      names = "--min-ess",
      paramLabel = "N",
      converter = Count.class,
      description =
          "Stops once every mean has this effective sample size (ESS), and so is as accurate as N"
              + " independent draws would make it.")
  @Nullable Long minEss;

  @Option(
      names = "--reads",
      paramLabel = "N",
      converter = Count.Small.class,
      description =
          "Runs only until the verdict is clean and --draws holds N nearly independent draws.")
  @Nullable Integer reads;

  @Option(
      names = "--service",
      paramLabel = "gamma:K",
      description =
          "Gives each point a random lifetime, from a gamma distribution of shape K, in place of"
              + " the fixed window.")
  @Nullable String service;

  @Option(
      names = "--redraw",
      paramLabel = "EPS",
      description = "Redraws the points' remaining lifetimes every EPS windows.")
  @Nullable Double redraw;

  @Option(
      names = "--intensity",
      paramLabel = "G",
      description =
          "How arrivals are timed, which the paper calls g: constant, slots, periodic:AMPLITUDE"
              + " (staggered phases) or von-mises:KAPPA (synchrony).")
  @Nullable String intensity;

  @Option(
      names = "--window",
      paramLabel = "M",
      description = "The window's length, which scales the times in --events (default 1).")
  double window = 1;

  @Option(
      names = "--kernel",
      paramLabel = "NAME",
      description =
          "Whether to use the processor's vector instructions: vector, scalar or auto (the"
              + " default). It never changes the estimates.")
  String kernel = "auto";

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  /** A curve reads its files of weights for every run, and should speak of each once. */
  private final Set<String> titleNotes = ConcurrentHashMap.newKeySet();

  /** A file of weights, whose name may be followed by what its lines hold. */
  private record WeightFile(Path file, LabelledValues.Reading reading) {
    static WeightFile named(String name) {
      int colon = name.lastIndexOf(':');
      return name.matches(".+:(values|labelled)")
          ? new WeightFile(
              Path.of(name.substring(0, colon)),
              LabelledValues.Reading.valueOf(name.substring(colon + 1).toUpperCase(Locale.ROOT)))
          : new WeightFile(Path.of(name), LabelledValues.Reading.UNKNOWN);
    }
  }

  /** The options that choose the process. */
  Options process(Target target) {
    Options options = new Options().sampler(sampler).seed(seed).kernel(kernel).window(window);
    Optional.ofNullable(memory).ifPresent(options::memory);
    Optional.ofNullable(service)
        .ifPresent(
            spec ->
                options.service(
                    ServiceTime.gamma(parameter(spec, "gamma", "--service takes gamma:K"))));
    Optional.ofNullable(redraw).ifPresent(options::redraw);
    Optional.ofNullable(intensity)
        .ifPresent(spec -> options.intensity(intensity(spec, target.density().dimension())));
    return options;
  }

  /** The files that are read, by the argument that names each. */
  Map<String, Path> files() {
    Map<String, Path> files = new TreeMap<>();
    for (String name : observe) {
      if (!Observables.isBuiltIn(name)) {
        Path file = WeightFile.named(name).file;
        if (!Files.exists(file)) {
          throw new InputException(
              "--observe takes magnetisation, overlap, energy or a file of weights, but %s is none"
                  + " of them",
              Numbers.quoted(name));
        }
        files.put("--observe " + (files.size() + 1), file);
      }
    }
    return files;
  }

  /** Those, with the run's length. */
  Options options(Target target) {
    Options options = process(target).chains(chains).threads(threads).logZ(logZ);
    for (String name : observe) {
      if (Observables.isBuiltIn(name)) {
        options.observe(name);
      } else {
        WeightFile weights = WeightFile.named(name);
        options.observe(
            String.valueOf(weights.file.getFileName()).replaceFirst("\\.[^.]*$", ""),
            LabelledValues.weights(weights.file, target.labels(), weights.reading));
        Input.titleNote(weights.file)
            .filter(titleNotes::add)
            .ifPresent(note -> command.commandLine().getErr().println("sojourn: " + note));
      }
    }
    Optional.ofNullable(walkers).ifPresent(options::walkers);
    Optional.ofNullable(temper).ifPresent(options::temper);
    Optional.ofNullable(rungs).ifPresent(options::rungs);
    Optional.ofNullable(steps).ifPresent(options::steps);
    Optional.ofNullable(burnIn).ifPresent(options::burnIn);
    Optional.ofNullable(batch).ifPresent(options::batch);
    Optional.ofNullable(reads).ifPresent(options::reads);
    Optional.ofNullable(seconds).ifPresent(options::seconds);
    Optional.ofNullable(minEss).ifPresent(ess -> options.minEss(ess.doubleValue()));
    return options;
  }

  private static BaseIntensity intensity(String spec, int size) {
    String usage = "--intensity takes constant, slots, periodic:AMPLITUDE or von-mises:KAPPA";
    return switch (spec.replaceFirst(":.*", ":")) {
      case "constant" -> BaseIntensity.constant();
      case "slots" -> BaseIntensity.slots(size);
      case "periodic:" ->
          BaseIntensity.periodic(
              parameter(spec, "periodic", usage), component -> (double) component / size);
      default -> BaseIntensity.vonMises(parameter(spec, "von-mises", usage), component -> 0);
    };
  }

  private static double parameter(String spec, String name, String usage) {
    double value =
        spec.startsWith(name + ":")
            ? Numbers.parse(spec.substring(name.length() + 1), false)
            : Double.NaN;
    if (Double.isNaN(value)) {
      throw new InputException("%s, not '%s'", usage, spec);
    }
    return value;
  }
}
