package org.sojourn.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sojourn.InputException;
import org.sojourn.formats.output.Output;
import org.sojourn.formats.output.StoredSettings;
import org.sojourn.kernel.Kernels;
import org.sojourn.report.Text;

/** Submits a batch's missing shards as a job array, and a job that gathers them once it ends. */
public final class Slurm {
  private final BatchFolder folder;
  private final Batch batch;
  private final List<String> passedOn;
  private final Path directory;
  private final String jobName;

  public Slurm(BatchFolder folder, List<String> passedOn) {
    this.folder = folder;
    batch = folder.batch;
    this.passedOn = passedOn;
    directory = folder.path.toAbsolutePath().normalize();
    jobName = "sojourn-" + StoredSettings.digest(directory.toString());
  }

  /** Submits, and says what it did. */
  public String submit(int mostJobs, int threads, List<String> forGathering) {
    // Asked before the folder is read, so that a task which ends in between is not sent twice.
    List<String> queued =
        call(List.of("squeue", "--all", "--noheader", "--name=" + jobName, "--format=%F"), true)
            .lines()
            .map(String::strip)
            .filter(id -> id.matches("\\d+"))
            .distinct()
            .toList();
    if (!queued.isEmpty()) {
      return "Job "
          + String.join(", ", queued)
          + " is still queued or running for this folder, so nothing was submitted.";
    }
    int shards =
        Math.min(
            Math.min(mostJobs, batch.runs().size()),
            largestArray(call(List.of("scontrol", "show", "config"), false)));
    List<Integer> missing =
        folder.missing().stream()
            .map(task -> Shard.indexOf(task, shards))
            .distinct()
            .sorted()
            .toList();
    Path runScript =
        script(
            "run.sh",
            List.of("--threads=" + threads),
            " --shard \"${SLURM_ARRAY_TASK_ID}/" + shards + "\"");
    Path gatherScript =
        script(
            "gather.sh", Stream.concat(Stream.of("--gather"), forGathering.stream()).toList(), "");
    String array =
        sbatch(
            runScript,
            "%A_%a",
            "--job-name=" + jobName,
            "--array=" + ranges(missing),
            "--cpus-per-task=" + threads);
    String gatherer =
        sbatch(
            gatherScript,
            "%j",
            "--job-name=" + jobName + "-gather",
            "--dependency=afterany:" + array);
    return Text.format(
        "Submitted job %s with %d of %d shards, and job %s to gather them. Logs go to %s.",
        array, missing.size(), shards, gatherer, directory.resolve("slurm"));
  }

  /** An index must be below MaxArraySize, and ours count from 1. */
  static int largestArray(String config) {
    Matcher size = Pattern.compile("(?m)^MaxArraySize\\s*=\\s*(\\d{1,9})").matcher(config);
    Matcher tasks = Pattern.compile("max_array_tasks=(\\d{1,9})").matcher(config);
    int largest =
        Math.min(
            size.find() ? Integer.parseInt(size.group(1)) - 1 : 1000,
            tasks.find() ? Integer.parseInt(tasks.group(1)) : Integer.MAX_VALUE);
    if (largest < 1) {
      throw new InputException(
          "this cluster has job arrays turned off; submit jobs with --shard I/N instead");
    }
    return largest;
  }

  static String ranges(List<Integer> sorted) {
    StringJoiner ranges = new StringJoiner(",");
    int first = 0;
    for (int k = 0; k < sorted.size(); k++) {
      if (k + 1 == sorted.size() || sorted.get(k + 1) != sorted.get(k) + 1) {
        ranges.add(sorted.get(first) + (k > first ? "-" + sorted.get(k) : ""));
        first = k + 1;
      }
    }
    return ranges.toString();
  }

  private static List<String> javaCommand() {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                Kernels.MODULE_OPTION));
    words.addAll(Kernels.TUNING_OPTIONS);
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), "org.sojourn.cli.Main"));
    return words;
  }

  private Path script(String name, List<String> extra, String unquoted) {
    String launcher = System.getProperty("sojourn.launcher");
    List<String> words = new ArrayList<>(launcher != null ? List.of(launcher) : javaCommand());
    words.addAll(List.of(batch.command(), "--out=" + directory));
    words.addAll(batch.arguments());
    words.addAll(extra);
    Path file = folder.create("slurm").resolve(name).toAbsolutePath();
    Output.text(
        file,
        "#!/bin/sh\nexport SOJOURN_OPTS=\""
            + batch.javaOptions()
            + " ${SOJOURN_OPTS:-}\"\nexec "
            + words.stream().map(Slurm::quoted).collect(Collectors.joining(" "))
            + unquoted
            + "\n");
    return file;
  }

  static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }

  private String sbatch(Path script, String logName, String... options) {
    List<String> command = new ArrayList<>(List.of("sbatch", "--parsable"));
    // Slurm expands % in a log's path, unless a backslash turns expansion off and is itself
    // dropped.
    String logs = directory.resolve("slurm").toString();
    command.add(
        "--output="
            + (logs.contains("\\")
                ? logs.replace("\\", "\\\\") + "/jobs.log"
                : logs.replace("%", "%%") + "/" + logName + ".log"));
    command.add("--open-mode=append");
    command.addAll(List.of(options));
    command.addAll(passedOn);
    command.add(script.toString());
    String reply = call(command, true);
    Matcher id = Pattern.compile("(?m)^(?:Submitted batch job )?(\\d+)(;.*)?$").matcher(reply);
    if (!id.find()) {
      throw new UncheckedIOException("sbatch gave no job id: " + reply, new IOException());
    }
    return id.group(1);
  }

  /** A command's output. If one that is not required fails, sbatch will say why. */
  private static String call(List<String> command, boolean required) {
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      // A user's own filters would hide our jobs.
      builder.environment().keySet().removeIf(name -> name.startsWith("SQUEUE_"));
      Process process = builder.start();
      process.getOutputStream().close();
      String output =
          new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
      if (process.onExit().join().exitValue() != 0 && required) {
        throw new UncheckedIOException(command.get(0) + " failed: " + output, new IOException());
      }
      return output;
    } catch (IOException e) {
      if (required) {
        throw new InputException(
            "--slurm needs %s, which could not be started here; other schedulers can use --shard"
                + " I/N",
            command.get(0));
      }
      return "";
    }
  }
}
