package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writing a result never costs a user another file, or the result. */
class OutputsTest {
  @TempDir Path folder;

  @Test
  void anotherRunsDrawsAreNeverTakenForOurs() throws Exception {
    Path checkpoint = folder.resolve("run.ckpt");
    Path draws = folder.resolve("draws.csv");
    String[] ours =
        Cli.words(
            "sample poisson --rate 50 --sampler point --burn-in 0 --steps 1e11 --draw-count 10M"
                + " --chains 1 --draws",
            draws,
            "--checkpoint",
            checkpoint);
    Cli.startUntil(ours, () -> Files.exists(checkpoint)).destroyForcibly().waitFor();
    Files.write(folder.resolve(".draws.csv.chain1"), new byte[1 << 22]);
    Cli.run(ours).refused("another run");
    String[] finished =
        Cli.words(
            "sample poisson --steps 1k --draws",
            draws,
            "--checkpoint",
            folder.resolve("done.ckpt"));
    Cli.run(finished).succeeded();
    Cli.run(finished).succeeded();
    Cli.of("sample poisson --rate 9 --steps 1k --draws", draws).succeeded();
    Cli.run(finished).refused("another run");
  }

  @Test
  void standardOutputIsAppendedToAndNeverReplaced() throws Exception {
    Path log = Files.writeString(folder.resolve("log"), "earlier\n");
    assertThat(
            Cli.jvm(List.of(), Cli.words("sample poisson --steps 1k --draws /dev/stdout"))
                .directory(folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start()
                .waitFor())
        .isZero();
    assertThat(log).content().startsWith("earlier\n").contains("std. error", ".chain");
  }

  @Test
  void linksCannotLeadToTheInputAndModesStay() throws IOException {
    Path model =
        Files.copy(
            Path.of("../examples/ring.coo"),
            Files.createDirectories(folder.resolve("a/b")).resolveSibling("ring.coo"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("a/b"));
    Cli.of("sample", model, "--draws", link.resolve("../ring.coo")).refused("already uses");
    Cli.of("sample", model, "--draws", link.resolve("x"), "--report", folder.resolve("a/b/x"))
        .refused("already uses");
    Path draws =
        Files.createFile(
            folder.resolve("draws.csv"),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.createSymbolicLink(folder.resolve(".draws.csv.chain1"), model);
    Cli.of("sample", model, "--draws", draws).succeeded();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(draws)))
        .isEqualTo("rw-------");
    assertThat(model).hasSameBinaryContentAs(Path.of("../examples/ring.coo"));
  }

  @Test
  void aLateFailureStillPrintsWhatWasComputed() throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
    assertThat(Cli.of("sample poisson --steps 1k --draws /dev/full").out()).contains("std. error");
    Cli fit =
        Cli.of(
            "fit",
            Files.writeString(folder.resolve("data"), "a,b\n" + "0,1\n1,1\n0,0\n1,0\n".repeat(9)),
            "--out /dev/full");
    assertThat(fit.status()).isEqualTo(1);
    assertThat(fit.out()).contains("\"weights_se\"");
    Cli.of("sample poisson --report", folder.resolve("x".repeat(300))).refused("cannot be written");
    Cli.of("sample", "nul\0name").refused("no file name");
  }
}
