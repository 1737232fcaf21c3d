package org.sojourn.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.curve.CurveReport;
import org.sojourn.curve.CurveTable;
import org.sojourn.curve.Grid;
import org.sojourn.curve.Measurement;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.run.Options;
import org.sojourn.run.Run;
import org.sojourn.run.Sojourn;
import org.sojourn.stats.observe.Observables;
import org.sojourn.target.Lattice;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sojourn curve}. */
@Command(
    name = "curve",
    description =
        "Measures observables over a range of beta, and for ising over several lattices and draws"
            + " of the couplings. It writes a table and a page of plots. The same command resumes.",
    footer = "%nExample: sojourn curve ising --lattice 16x16,32x32 --beta 0.40:0.48:9 --out curve")
final class CurveCommand implements Callable<Integer> {
  /** These say where the runs are made, and change none of them. */
  private static final Set<String> FREE_FLAGS =
      Set.of(
          "--out",
          "--shard",
          "--gather",
          "--slurm",
          "--jobs",
          "--partition",
          "--account",
          "--time-limit",
          "--threads");

  @Spec CommandSpec spec;
  @Mixin ModelArguments model = new ModelArguments();

  @Option(
      names = "--beta",
      required = true,
      paramLabel = "FROM:TO:COUNT",
      description = "Evenly spaced values, with both ends, or a list with commas.")
  String betas = "";

  @Option(
      names = "--disorders",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "The draws of random couplings to average over (default 1).")
  int disorders = 1;

  @Mixin RunArguments run = new RunArguments();
  @Mixin BatchArguments where = new BatchArguments();

  @Override
  public Integer call() {
    CommandLine.ParseResult parsed = spec.commandLine().getParseResult();
    if (disorders > 1 && model.couplings == Lattice.Couplings.FERRO) {
      throw new InputException(
          "--disorders needs ising with random couplings: give --couplings pm or gauss");
    }
    List<String> lattices =
        model.isLattice()
            ? Arrays.stream(model.lattice.split(","))
                .map(name -> Lattice.named(name.strip()).name())
                .distinct()
                .toList()
            : List.of("");
    Grid grid = new Grid(lattices, Grid.betas(betas), disorders);
    Map<String, Path> files = model.files();
    files.putAll(run.files());
    // Whatever would be refused is refused before the folder is made.
    ModelArguments.Model first = load(parsed, grid.points().get(0));
    new Run(first.target(), options(first, 0, 1)).close();
    int each = Math.max(1, run.threads / grid.points().size());
    where.carryOut(
        grid.batch(settings(parsed, files), arguments(parsed)),
        parsed.hasMatchedOption("--threads") ? run.threads : null,
        List.of(),
        (place, digest) -> {
          Grid.Point point = grid.points().get(place);
          ModelArguments.Model loaded = load(parsed, point);
          return Measurement.of(
              digest, Sojourn.sample(loaded.target(), options(loaded, point.seed(run.seed), each)));
        },
        folder ->
            new CurveReport(
                    new CurveTable(grid, folder),
                    first
                        .description()
                        .replaceFirst("[;,] beta [^ ]*$", "")
                        .replace(" " + lattices.get(0) + " ", " "))
                .write(folder.path),
        spec.commandLine().getOut());
    return 0;
  }

  private ModelArguments.Model load(CommandLine.ParseResult parsed, Grid.Point point) {
    return model.load(parsed, point.beta(), point.lattice(), model.disorderSeed + point.disorder());
  }

  /** Unasked, it measures the magnetisation wherever there is one, and a spin glass's overlap. */
  private Options options(ModelArguments.Model loaded, long seed, int threads) {
    Options options =
        run.options(loaded.target())
            .seed(seed)
            .threads(threads)
            .doubts(loaded.warnings())
            .observe();
    if (model.isLattice() || (run.observe.isEmpty() && Observables.hasSpins(loaded.target()))) {
      options.observe("magnetisation");
    }
    return model.couplings != Lattice.Couplings.FERRO && run.observe.isEmpty() && run.chains > 1
        ? options.observe("overlap")
        : options;
  }

  private Stream<CommandLine.Model.OptionSpec> given(CommandLine.ParseResult parsed) {
    return parsed.matchedOptionsSet().stream()
        .filter(option -> !FREE_FLAGS.contains(option.longestName()));
  }

  /** A file counts by its content, so that it may move. */
  private Map<String, String> settings(CommandLine.ParseResult parsed, Map<String, Path> files) {
    Map<String, String> settings = new TreeMap<>(Map.of("MODEL", model.model));
    given(parsed)
        .forEach(
            option ->
                settings.put(option.longestName(), String.valueOf((Object) option.getValue())));
    settings.computeIfPresent(
        "--observe",
        (flag, list) ->
            run.observe.stream()
                .map(name -> String.valueOf(Path.of(name).getFileName()))
                .toList()
                .toString());
    files.forEach(
        (flag, file) -> settings.put(flag, "a file with digest " + StoredSettings.digest(file)));
    return settings;
  }

  /** Slurm starts a task in the folder where it was submitted, so paths stay as they were given. */
  private List<String> arguments(CommandLine.ParseResult parsed) {
    return Stream.concat(
            Stream.of(model.model),
            given(parsed)
                .flatMap(
                    option ->
                        option.arity().max() == 0
                            ? Stream.of(option.longestName())
                            : option.originalStringValues().stream()
                                .map(value -> option.longestName() + "=" + value)))
        .toList();
  }
}
