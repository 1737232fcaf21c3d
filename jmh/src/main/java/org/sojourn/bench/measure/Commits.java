package org.sojourn.bench.measure;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds commits, and builds each once, in .baselines/. */
public final class Commits {
  private static final Path PINNED = Path.of("profiles", "baseline.txt");
  private static final Path CACHE = Path.of(".baselines");

  private Commits() {}

  /** Some source did not compile. */
  public static final class BuildFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BuildFailure(String message) {
      super(message);
    }
  }

  /** The commit that the gate compares with, unless it is told another. */
  public static String pinned() throws IOException {
    return Files.readAllLines(PINNED).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .findFirst()
        .orElseThrow()
        .strip();
  }

  /** The full name of a commit. Null if git, or the commit, is not here. */
  public static @Nullable String resolve(String reference) {
    return git("rev-parse", "--verify", "--quiet", "--end-of-options", reference + "^{commit}");
  }

  public static String brief(String commit) {
    return commit.substring(0, Math.min(7, commit.length()));
  }

  public static String describeWorkingTree() {
    String head = resolve("HEAD");
    return head == null
        ? "a source tree with no history"
        : brief(head) + ("".equals(git("status", "--porcelain")) ? "" : " with changes");
  }

  private static @Nullable String git(String... arguments) {
    try {
      Process git =
          new ProcessBuilder(Stream.concat(Stream.of("git"), Stream.of(arguments)).toList())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String output = new String(git.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return git.onExit().join().exitValue() == 0 ? output.strip() : null;
    } catch (IOException notInstalled) {
      return null;
    }
  }

  /** The commit is named in full. */
  public static Build build(String commit) {
    Path folder = CACHE.resolve(commit).toAbsolutePath();
    try {
      if (!Files.exists(Files.createDirectories(folder).resolve("built"))) {
        Progress.say("Building %s in %s. This is done once.", brief(commit), CACHE);
        Progress.doing("building " + brief(commit));
        Path log = folder.resolve("build.log");
        if (git("archive", "--output=" + folder.resolve("source.tar"), commit) == null
            || !run(log, "tar", "-xf", "source.tar")
            || !run(log, maven(), "-B", "-q", "-pl", "jmh", "package", "-Dmaven.test.skip")) {
          throw new BuildFailure(brief(commit) + " did not build; see " + log);
        }
        Files.createFile(folder.resolve("built"));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The first release made no such jar. Its own classes come first, and ours lends the libraries.
    return Files.exists(folder.resolve(Build.JAR))
        ? Build.of(folder, folder.resolve(Build.JAR))
        : Build.of(
            folder,
            folder.resolve("jmh/target/classes"),
            folder.resolve("core/target/classes"),
            folder.resolve("formats/target/classes"),
            Build.JAR);
  }

  private static String maven() {
    String name = File.separatorChar == '/' ? "mvn" : "mvn.cmd";
    Path running = Path.of(System.getProperty("maven.home", ""), "bin", name);
    return Files.exists(running) ? running.toString() : name;
  }

  /** Runs in the log's folder. */
  private static boolean run(Path log, String... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(log.resolveSibling(".").toFile())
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
