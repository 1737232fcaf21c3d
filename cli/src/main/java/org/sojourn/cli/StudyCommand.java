package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.report.Text;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.study.Design;
import org.sojourn.study.Gathering;
import org.sojourn.study.Published;
import org.sojourn.study.Runner;
import org.sojourn.study.Shard;
import org.sojourn.study.Slurm;
import org.sojourn.study.StudyFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sojourn study}. */
@Command(
    name = "study",
    description =
        "Runs the paper's experiment, and writes its tables, figure and report. The same command"
            + " resumes.",
    footer = "%nExample: sojourn study --out study --quick")
final class StudyCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The study's folder.")
  Path out = Path.of("");

  @Option(
      names = "--models",
      split = ",",
      paramLabel = "LIST",
      description = "Of poisson, ising and neural (default all).")
  List<String> models = Design.MODELS;

  @Option(
      names = "--samplers",
      split = ",",
      paramLabel = "LIST",
      description = "The paper's five by default; also scan, gibbs and metropolis.")
  List<SamplerKind> samplers = Design.PAPER_SAMPLERS;

  @Option(
      names = "--scales",
      split = ",",
      paramLabel = "LIST",
      description = "Values of the rate, beta or alpha (default the paper's 21).")
  List<Double> scales = List.of();

  @Option(
      names = "--runs",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "Runs of each (default 10).")
  @Nullable Integer runs;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Count.class,
      description = "Jumps kept (default 9M).")
  @Nullable Long steps;

  @Option(
      names = "--burn-in",
      paramLabel = "N",
      converter = Count.class,
      description = "Jumps discarded (default 1M).")
  @Nullable Long burnIn;

  @Option(
      names = "--batch",
      paramLabel = "N",
      converter = Count.class,
      description = "Jumps in a batch (default 3000).")
  @Nullable Long batch;

  @Option(names = "--seed", paramLabel = "S", description = "The study's seed (default 1).")
  long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "T",
      converter = Count.Small.class,
      description = "Threads (default all; 1 for each Slurm task).")
  @Nullable Integer threads;

  @Option(
      names = "--weights-dir",
      paramLabel = "DIR",
      description =
          "Holds ising_parameters.npz and neural_parameters.npz. Without it, weights are drawn"
              + " alike.")
  @Nullable Path weightsDir;

  @Option(
      names = "--compare",
      paramLabel = "FILE",
      description = "Published runs to overlay and to score against.")
  @Nullable Path compare;

  @Option(names = "--quick", description = "3 runs of a tenth of the length: about a minute.")
  boolean quick;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Runs only the I-th of N shares. I counts from 1.")
  @Nullable String shard;

  @Option(
      names = "--gather",
      description = "Runs nothing, and writes the tables and report from the runs so far.")
  boolean gather;

  @Option(
      names = "--slurm",
      description = "Submits what is missing as a job array, and a job that gathers it.")
  boolean slurm;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      converter = Count.Small.class,
      description = "The most tasks in the array (default 100).")
  int jobs = 100;

  @Option(names = "--partition", paramLabel = "NAME", description = "Passed to sbatch.")
  @Nullable String partition;

  @Option(names = "--account", paramLabel = "NAME", description = "Passed to sbatch.")
  @Nullable String account;

  @Option(
      names = {"--time", "--time-limit"},
      paramLabel = "LIMIT",
      description = "Passed to sbatch.")
  @Nullable String time;

  @Override
  public Integer call() {
    List<String> passedOn = new ArrayList<>();
    Optional.ofNullable(partition).ifPresent(value -> passedOn.add("--partition=" + value));
    Optional.ofNullable(account).ifPresent(value -> passedOn.add("--account=" + value));
    Optional.ofNullable(time).ifPresent(value -> passedOn.add("--time=" + value));
    if (Stream.of(slurm, gather, shard != null).filter(given -> given).count() > 1
        || (!slurm && !passedOn.isEmpty())) {
      throw new InputException(
          "give at most one of --shard, --gather and --slurm; --partition, --account and --time"
              + " need --slurm");
    }
    int workers =
        Objects.requireNonNullElse(threads, slurm ? 1 : Runtime.getRuntime().availableProcessors());
    if (workers < 1 || workers > 4096 || jobs < 1) {
      throw new InputException("--threads must be from 1 to 4096, and --jobs at least 1");
    }
    Shard share = shard == null ? new Shard(1, 1) : Shard.parse(shard);
    Design design =
        new Design(
            models,
            samplers,
            scales,
            Objects.requireNonNullElse(runs, quick ? 3 : 10),
            Objects.requireNonNullElse(steps, quick ? 900_000L : 9_000_000L),
            Objects.requireNonNullElse(burnIn, quick ? 100_000L : 1_000_000L),
            Objects.requireNonNullElse(batch, quick ? 1000L : 3000L),
            seed,
            weightsDir);
    Published published = compare == null ? null : Published.read(compare);
    StudyFolder folder = StudyFolder.open(out, design);
    PrintWriter results = spec.commandLine().getOut();
    if (slurm && !folder.missing().isEmpty()) {
      results.println(new Slurm(folder, design, passedOn).submit(jobs, workers, compare));
      return 0;
    }
    if (!gather) {
      Runner.run(design, folder, share, workers);
    }
    int missing = folder.missing().size();
    if (shard != null && missing > 0) {
      results.println(
          Text.format(
              "Shard %s is done; %,d runs of other shards are missing. The command without --shard"
                  + " gathers them.",
              shard, missing));
    } else {
      new Gathering(design, folder, published).write().forEach(results::println);
    }
    return 0;
  }
}
