package org.sojourn.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.sampler.SamplerKind;
import org.sojourn.study.Design;
import org.sojourn.study.Gathering;
import org.sojourn.study.Published;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

  @Mixin BatchArguments where = new BatchArguments();

  @Override
  public Integer call() {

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
    where.carryOut(
        design.batch(),
        threads,
        Stream.ofNullable(compare).map(file -> "--compare=" + file.toAbsolutePath()).toList(),
        design::run,
        folder -> new Gathering(design, folder, published).write(),
        spec.commandLine().getOut());
    return 0;
  }
}
