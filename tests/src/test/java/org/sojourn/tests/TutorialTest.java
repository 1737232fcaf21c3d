package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every command of the tutorial, and holds it to the output that the page shows. */
class TutorialTest {
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^\\./sojourn (.*)\\n(?:```\\n\\n```text\\n([^`]*))?");

  @Tag("slow")
  @Test
  void everyCommandRunsAndPrintsWhatThePageShows(@TempDir Path folder) throws IOException {
    List<java.util.regex.MatchResult> commands =
        COMMAND.matcher(Files.readString(Path.of("../docs/tutorial.md"))).results().toList();
    assertThat(commands).hasSizeGreaterThan(8);
    for (java.util.regex.MatchResult command : commands) {
      Cli ran =
          Cli.run(
                  Arrays.stream(command.group(1).split(" "))
                      .map(word -> placed(word, folder))
                      .toArray(String[]::new))
              .succeeded();
      Objects.requireNonNullElse(command.group(2), "")
          .lines()
          // Times, and the steps of a fit, differ between machines. Dots stand for lines that the
          // page leaves out.
          .filter(
              line ->
                  !line.equals("...")
                      && !line.matches(".*( seconds[.]|Converged in |nats per row).*"))
          .forEach(
              line ->
                  assertThat((ran.err() + ran.out()).replace(folder + "/", ""))
                      .as(command.group(1))
                      .contains(line));
    }
    assertThat(folder)
        .isDirectoryContaining("glob:**raster.html")
        .isDirectoryContaining("glob:**fit.html");
  }

  /** The examples are in the checkout, and whatever a command writes goes to the folder. */
  private static String placed(String word, Path folder) {
    if (word.startsWith("examples/")) {
      return "../" + word;
    }
    return word.matches("binder|.*\\.(csv|json|html)") ? folder.resolve(word).toString() : word;
  }
}
