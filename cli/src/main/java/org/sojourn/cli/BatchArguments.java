package org.sojourn.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;
import org.sojourn.batch.Batch;
import org.sojourn.batch.BatchFolder;
import org.sojourn.batch.Shard;
import org.sojourn.batch.Slurm;
import org.sojourn.report.Text;
import picocli.CommandLine.Option;

/** The arguments that say where the runs of a study or a curve are made. */
final class BatchArguments {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the runs, the tables and the report.")
  Path out = Path.of("");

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

  /**
   * Makes or submits the runs that are missing, and gathers them unless other shards are still to
   * come.
   *
   * @param threads null to use all cores, or one for each task on a cluster
   * @param maker makes the run at a place in the batch's list, under the folder's digest
   * @param gatherer writes the tables and the report, and returns what to print
   */
  void carryOut(
      Batch batch,
      @Nullable Integer threads,
      List<String> forGathering,
      BiFunction<Integer, String, Object> maker,
      Function<BatchFolder, List<String>> gatherer,
      PrintWriter results) {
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
    BatchFolder folder = BatchFolder.open(out, batch);
    if (slurm && !folder.missing().isEmpty()) {
      results.println(new Slurm(folder, passedOn).submit(jobs, workers, forGathering));
      return;
    }
    if (!gather) {
      try (Interruption unused = Interruption.ofResumable()) {
        folder.run(share, workers, place -> maker.apply(place, folder.digest));
      }
    }
    int missing = folder.missing().size();
    if (shard != null && missing > 0) {
      results.println(
          Text.format(
              "Shard %s is done; %,d runs of other shards are missing. The command without --shard"
                  + " gathers them.",
              shard, missing));
    } else {
      gatherer.apply(folder).forEach(results::println);
    }
  }
}
