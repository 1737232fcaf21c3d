package org.sojourn.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.batch.Batch;
import org.sojourn.density.Checks;
import org.sojourn.formats.model.Npy;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.report.Text;
import org.sojourn.run.Options;
import org.sojourn.run.Sojourn;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.sampler.ServiceTime;
import org.sojourn.target.PaperWeights;
import org.sojourn.target.Target;

/** Everything that decides a study's numbers. */
public final class Design {
  public static final List<String> MODELS = List.of("poisson", "ising", "neural");
  public static final List<SamplerKind> PAPER_SAMPLERS =
      List.of(
          SamplerKind.POINT,
          SamplerKind.BIRTH_DEATH,
          SamplerKind.ZANELLA_SQRT,
          SamplerKind.ZANELLA_MIN,
          SamplerKind.ZANELLA_BARKER);

  private static final double[] SHAPES = {1, 2, 4, 16, 64};
  private static final double[] REDRAWS = {0.03, 0.1, 0.3, 1, 3};
  private static final int CONJECTURE_RUNS = 3;
  private static final int MAX_TASKS = 1_000_000;

  /** A sweep changes about this share of the components, so that many jumps count as one sweep. */
  private static final double JUMPS_PER_COMPONENT = 0.3;

  final List<String> models;
  final List<SamplerKind> samplers;
  final List<Cell> cells = new ArrayList<>();
  final List<Task> tasks = new ArrayList<>();
  private final long seed;
  private final long steps;
  private final long burnIn;
  private final long batch;
  private final Map<String, PaperWeights> weights = new HashMap<>();
  private final Map<String, String> flags = new TreeMap<>();
  private final Map<String, String> digests = new TreeMap<>();
  private final @Nullable Path weightsDir;

  /** An empty list of scales stands for the paper's. */
  public Design(
      List<String> models,
      List<SamplerKind> samplers,
      List<Double> scales,
      int runs,
      long steps,
      long burnIn,
      long batch,
      long seed,
      @Nullable Path weightsDir) {
    this.models =
        models.stream()
            .map(Design::modelNamed)
            .distinct()
            .sorted(Comparator.comparingInt(MODELS::indexOf))
            .toList();
    this.samplers = samplers.stream().distinct().sorted().toList();
    this.steps = steps;
    this.burnIn = burnIn;
    this.batch = batch;
    this.seed = seed;
    this.weightsDir = weightsDir;
    if (models.isEmpty()
        || samplers.isEmpty()
        || samplers.contains(SamplerKind.AUTO)
        || samplers.contains(SamplerKind.ELIMINATION)) {
      throw new InputException(
          "a study needs a model and a sampler, and cannot use auto or elimination");
    }
    new Options().steps(steps).burnIn(burnIn).batch(batch);
    scales.forEach(scale -> Checks.finite("a scale", scale));
    List<Double> given = scales.stream().map(Design::rounded).distinct().sorted().toList();
    this.models.forEach(model -> addModel(model, given.isEmpty() ? paperScales(model) : given));
    if (runs < 1 || (long) runs * cells.size() > MAX_TASKS) {
      throw new InputException("a study needs 1 to %,d runs in all", MAX_TASKS);
    }
    cells.forEach(
        cell ->
            IntStream.rangeClosed(1, cell.isConjecture() ? Math.min(runs, CONJECTURE_RUNS) : runs)
                .forEach(run -> tasks.add(new Task(cell, run))));
    Map.of(
            "--runs",
            (long) runs,
            "--steps",
            steps,
            "--burn-in",
            burnIn,
            "--batch",
            batch,
            "--seed",
            seed)
        .forEach((flag, value) -> flags.put(flag, value.toString()));
    flags.put("--models", String.join(",", this.models));
    flags.put(
        "--samplers",
        this.samplers.stream().map(SamplerKind::label).collect(Collectors.joining(",")));
    if (!given.isEmpty()) {
      flags.put("--scales", given.stream().map(Output::number).collect(Collectors.joining(",")));
    }
  }

  static String modelNamed(String name) {
    String model = name.equalsIgnoreCase("sk") ? "ising" : name.toLowerCase(Locale.ROOT);
    if (!MODELS.contains(model)) {
      throw new InputException("unknown model '%s': use poisson, ising or neural", name);
    }
    return model;
  }

  /** To the six digits that names and tables show. */
  static double rounded(double scale) {
    return Double.parseDouble(Output.number(scale));
  }

  private static List<Double> paperScales(String model) {
    return IntStream.rangeClosed(0, 20)
        .mapToObj(k -> rounded(model.equals("poisson") ? Math.pow(10, k / 10.0 - 1) : k / 8.0))
        .toList();
  }

  private void addModel(String model, List<Double> scales) {
    if (!model.equals("poisson") && weightsDir == null) {
      weights.put(
          model, model.equals("ising") ? PaperWeights.forSk(100) : PaperWeights.forNeural(100));
    } else if (!model.equals("poisson") && weightsDir != null) {
      Path file = weightsDir.resolve(model + "_parameters.npz");
      weights.put(model, Npy.readWeights(file));
      digests.put(
          "--weights-dir (" + model + ")", "a file with digest " + StoredSettings.digest(file));
    }
    for (double scale : scales) {
      samplers.forEach(sampler -> cells.add(new Cell(model, scale, sampler)));
      // Refuses a bad scale now, not half an hour in.
      target(cells.get(cells.size() - 1));
    }
    if (samplers.contains(SamplerKind.POINT)) {
      double middle =
          Collections.min(scales, Comparator.comparingDouble(scale -> Math.abs(scale - 1)));
      Arrays.stream(SHAPES)
          .forEach(shape -> cells.add(new Cell(model, middle, SamplerKind.POINT, shape, 0)));
      Arrays.stream(REDRAWS)
          .forEach(redraw -> cells.add(new Cell(model, middle, SamplerKind.POINT, 0, redraw)));
    }
  }

  Target target(Cell cell) {
    PaperWeights own = weights.get(cell.model());
    if (own == null) {
      return Target.poisson(cell.scale());
    }
    return cell.model().equals("ising") ? own.sk(cell.scale()) : own.neural(cell.scale(), 0, 1);
  }

  Options options(Task task, int dimension) {
    Cell cell = task.cell();
    long jumps =
        cell.sampler().sweeps() ? Math.max(1, Math.round(JUMPS_PER_COMPONENT * dimension)) : 1;
    Options options =
        new Options()
            .sampler(cell.sampler())
            .chains(1)
            .seed(task.seed(seed))
            .steps(Math.max(1, steps / jumps))
            .burnIn(burnIn / jumps)
            .batch(Math.max(1, batch / jumps));
    if (cell.shape() > 0) {
      options.service(ServiceTime.gamma(cell.shape()));
    }
    return cell.redraw() > 0 ? options.redraw(cell.redraw()) : options;
  }

  /** What a folder must have been made with. */
  Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>(flags);
    settings.putAll(digests);
    return settings;
  }

  /** The arguments that repeat this design from any directory. */
  List<String> arguments() {
    return Stream.concat(
            flags.entrySet().stream().map(flag -> flag.getKey() + "=" + flag.getValue()),
            Stream.ofNullable(weightsDir).map(dir -> "--weights-dir=" + dir.toAbsolutePath()))
        .toList();
  }

  String description() {
    return Text.format(
        "Each run keeps %,d jumps after %,d of burn-in, in batches of %,d, on %s. A sweep counts as"
            + " 0.3 jumps for each component.",
        steps,
        burnIn,
        batch,
        weightsDir == null ? "weights drawn as in the paper" : "the given weights");
  }

  public Batch batch() {
    // First runs first: a partial study then covers every cell, and the time remaining is steady.
    List<Integer> order =
        IntStream.range(0, tasks.size())
            .boxed()
            .sorted(
                Comparator.comparing(
                    tasks::get,
                    Comparator.comparingInt(Task::run).thenComparingLong(task -> task.seed(0))))
            .toList();
    return new Batch(
        "study",
        settings(),
        arguments(),
        tasks.stream().map(Task::name).toList(),
        order,
        List.of("runs.csv", "summary.csv", "report.html", "figure.png", "figure.svg"),
        "-Xmx512m");
  }

  /** Makes one run, and returns the content of its file. */
  public Object run(int place, String digest) {
    Task task = tasks.get(place);
    Target target = target(task.cell());
    try {
      return Outcome.of(digest, Sojourn.sample(target, options(task, target.size())));
    } catch (InputException e) {
      return Outcome.refused(digest, String.valueOf(e.getMessage()));
    }
  }
}
