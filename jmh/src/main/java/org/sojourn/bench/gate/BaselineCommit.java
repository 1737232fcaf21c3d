package org.sojourn.bench.gate;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.InputException;

/** Builds the commit that the working tree is compared with, once, in .baselines/. */
final class BaselineCommit {
  private static final Path PINNED = Path.of("profiles", "baseline.txt");
  private static final Path CACHE = Path.of(".baselines");

  private BaselineCommit() {}

  static String pinned() throws IOException {
    return Files.readAllLines(PINNED).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .findFirst()
        .orElseThrow()
        .strip();
  }

  /** Null if git, or the commit, is not here. */
  static @Nullable Build build(String reference) throws IOException {
    Path log =
        Files.createDirectories(Build.RECORDINGS).resolve("baseline-build.log").toAbsolutePath();
    if (!run(
        Path.of(""),
        log,
        "git",
        "rev-parse",
        "--verify",
        "--quiet",
        "--end-of-options",
        reference + "^{commit}")) {
      return null;
    }
    String commit = Files.readString(log).strip();
    Path folder = Files.createDirectories(CACHE.resolve(commit)).toAbsolutePath();
    if (!Files.exists(folder.resolve("built"))) {
      System.out.println("Building the baseline " + commit + " in " + CACHE);
      String maven =
          Path.of(
                  System.getProperty("maven.home", ""),
                  "bin",
                  File.separatorChar == '/' ? "mvn" : "mvn.cmd")
              .toString();
      if (!(run(
              Path.of(""),
              log,
              "git",
              "archive",
              "--output=" + folder.resolve("source.tar"),
              commit)
          && run(folder, log, "tar", "-xf", "source.tar")
          && run(
              folder,
              log,
              Files.exists(Path.of(maven)) ? maven : "mvn",
              "-B",
              "-q",
              "-pl",
              "jmh",
              "package",
              "-Dmaven.test.skip"))) {
        throw new InputException("the baseline %s did not build; see %s", reference, log);
      }
      Files.createFile(folder.resolve("built"));
    }
    if (Files.exists(folder.resolve(Build.JAR))) {
      return new Build("baseline", folder.resolve(Build.JAR).toString(), false, List.of());
    }
    // The first release made no such jar. Its own classes come first, and ours lends the libraries.
    return new Build(
        "baseline",
        Stream.concat(
                Stream.of("jmh", "core", "formats")
                    .map(module -> folder.resolve(module + "/target/classes")),
                Stream.of(Build.JAR))
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator)),
        true,
        List.of());
  }

  private static boolean run(Path folder, Path log, String... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toAbsolutePath().toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    try {
      return builder.start().onExit().join().exitValue() == 0;
    } catch (IOException notInstalled) {
      Files.writeString(log, String.valueOf(notInstalled.getMessage()));
      return false;
    }
  }
}
