package org.sojourn.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.sojourn.cli.Main;
import org.sojourn.formats.text.Json;
import org.sojourn.kernel.Kernels;

/** What a command printed, whether it ran in this JVM or in one of its own. */
record Cli(int status, String out, String err) {
  /** Strings are split at spaces; anything else, such as a path, is one argument. */
  static String[] words(Object... parts) {
    return Arrays.stream(parts)
        .flatMap(
            part ->
                part instanceof String text
                    ? Arrays.stream(text.split(" "))
                    : Stream.of(part.toString()))
        .toArray(String[]::new);
  }

  static Cli of(Object... parts) {
    return run(words(parts));
  }

  static Cli run(String[] arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Cli(status, out.toString(), err.toString());
  }

  static ProcessBuilder jvm(List<String> options, String[] arguments) {
    return jvm(options, Main.class, arguments);
  }

  static ProcessBuilder jvm(List<String> options, Class<?> main, String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(options);
    command.add(main.getName());
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command);
  }

  static Cli finish(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Cli(process.waitFor(), out, err);
  }

  /** Starts a command, and returns once it is still running and the condition holds. */
  static Process startUntil(String[] arguments, BooleanSupplier condition)
      throws IOException, InterruptedException {
    Process process = jvm(List.of(Kernels.MODULE_OPTION), arguments).start();
    while (!condition.getAsBoolean()) {
      assertThat(process.waitFor(5, TimeUnit.MILLISECONDS)).as("ended too soon").isFalse();
    }
    return process;
  }

  /** A file of the paper's or a real sample. The test is skipped where they are absent. */
  static Path shared(String name) {
    Path file = Path.of("../../shared", name);
    assumeTrue(Files.exists(file), "../shared/" + name + " is absent");
    return file;
  }

  Cli succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  JsonNode json() {
    try {
      return Json.MAPPER.readTree(succeeded().out);
    } catch (JsonProcessingException e) {
      throw new AssertionError(out, e);
    }
  }

  /** Exit status 2, and one message that holds these words. */
  void refused(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err.lines().filter(line -> !line.startsWith("Read ")))
        .singleElement()
        .asString()
        .startsWith("sojourn: ")
        .contains(words);
    assertThat(out).isEmpty();
  }
}
