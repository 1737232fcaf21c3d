package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
  private static final String SMALL =
      "study --models poisson,ising --scales 0.5,1 --samplers point,zanella-min,scan --runs 2"
          + " --steps 150k --burn-in 1k --batch 600";

  @TempDir Path folder;

  /** runs.csv without its CPU times. */
  private static List<String> figures(Path study) throws IOException {
    return Files.readAllLines(study.resolve("runs.csv")).stream()
        .map(line -> String.join(",", Arrays.copyOf(line.split(","), 5)))
        .toList();
  }

  private static long finished(Path study) {
    String[] names = study.resolve("runs").toFile().list((parent, name) -> name.endsWith(".json"));
    return names == null ? 0 : names.length;
  }

  @Tag("slow")
  @Test
  void killsShardsAndThreadsAllGiveTheSameRuns() throws Exception {
    Path whole = folder.resolve("whole");
    Path published =
        Files.writeString(
            folder.resolve("published.csv"),
            "model,scale,sampler,run,ess\n"
                + "poisson,1.0,metropolis,1,1790000\n"
                + "poisson,1.0,metropolis,2,1810000\n");
    assertThat(Cli.of(SMALL, "--out", whole, "--compare", published).succeeded().out())
        .contains("of 1 cells lie within 3");
    assertThat(figures(whole))
        .hasSize(25)
        .doesNotHaveDuplicates()
        .startsWith("model,scale,sampler,run,ess");
    assertThat(whole.toFile().list())
        .contains("summary.csv", "figure.svg", "figure.png", "conjectures.png", "report.html");

    Path broken = folder.resolve("broken");
    Cli.startUntil(Cli.words(SMALL, "--threads 1 --out", broken), () -> finished(broken) > 2)
        .destroyForcibly()
        .waitFor();
    Path early =
        Arrays.stream(
                broken.resolve("runs").toFile().listFiles((parent, name) -> name.endsWith(".json")))
            .findFirst()
            .orElseThrow()
            .toPath();
    String kept = Files.readString(early);
    IntStream.of(3, 1)
        .parallel()
        .forEach(shard -> Cli.of(SMALL, "--shard " + shard + "/3 --out", broken).succeeded());
    assertThat(broken.resolve("runs.csv")).doesNotExist();
    Cli.of(SMALL, "--out", broken).succeeded();
    assertThat(figures(broken)).isEqualTo(figures(whole));
    assertThat(early).hasContent(kept);

    Cli.of(SMALL.replace("600", "500"), "--out", broken).refused("--batch was 600 and is now 500");
    Cli.of(SMALL, "--shard 0/3 --out", broken).refused("I/N");
    Files.writeString(early, "{}");
    Cli.of(SMALL, "--out", broken).refused(early.getFileName().toString(), "damaged");
  }

  private void fakeCommand(String name, String body) throws IOException {
    assertThat(
            Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n")
                .toFile()
                .setExecutable(true))
        .isTrue();
  }

  private List<String> submit(Path study) throws Exception {
    return submit(study, 0);
  }

  private List<String> submit(Path study, int status) throws Exception {
    Files.deleteIfExists(folder.resolve("calls"));
    ProcessBuilder builder =
        Cli.jvm(
            List.of(),
            Cli.words(
                "study --models poisson --scales 1 --samplers birth-death --runs 6 --steps 9k"
                    + " --slurm --partition p --account a --time 5 --out",
                study));
    builder.environment().put("PATH", folder + File.pathSeparator + System.getenv("PATH"));
    Cli ended = Cli.finish(builder.directory(folder.toFile()).start());
    assertThat(ended.status()).as(ended.err()).isEqualTo(status);
    return Files.exists(folder.resolve("calls"))
        ? Files.readAllLines(folder.resolve("calls"))
        : List.of();
  }

  @Test
  void slurmGetsOnlyWhatIsMissingAndPathsStayText() throws Exception {
    fakeCommand("scontrol", "echo 'MaxArraySize            = 5'");
    fakeCommand("squeue", "true");
    fakeCommand("sbatch", "echo \"$*\" >> calls; echo '77;cluster'");
    Path study = folder.resolve("it's \"a\" $(touch pwned) 100%j");
    List<String> calls = submit(study);
    assertThat(calls.get(0))
        .contains("--array=1-4", "--partition=p", "--account=a", "--time=5", "100%%j/slurm");
    assertThat(calls.get(1)).contains("--dependency=afterany:77", "--partition=p");
    ProcessBuilder task =
        new ProcessBuilder("sh", study.resolve("slurm/run.sh").toString())
            .directory(folder.toFile());
    task.environment().put("SLURM_ARRAY_TASK_ID", "2");
    Cli.finish(task.start()).succeeded();
    assertThat(finished(study)).isEqualTo(2);
    assertThat(folder.resolve("pwned")).doesNotExist();
    assertThat(submit(study).get(0)).contains("--array=1,3-4");
    fakeCommand("squeue", "case \"$*\" in *--all*) echo 77 ;; esac");
    assertThat(submit(study)).isEmpty();
    fakeCommand("squeue", "echo 'Socket timed out'; exit 1");
    assertThat(submit(study, 1)).isEmpty();
  }
}
