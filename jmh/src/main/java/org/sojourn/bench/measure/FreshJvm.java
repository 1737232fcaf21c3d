package org.sojourn.bench.measure;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Measures a case in a JVM of its own. Builds share the JDK's vector code, and what has run through
 * that before can change how Java compiles the next case.
 */
public final class FreshJvm {
  private FreshJvm() {}

  /** It is sent to the other JVM with all that it captures, and its result is sent back. */
  public interface Task<T> extends Supplier<T>, Serializable {}

  @SuppressWarnings("unchecked")
  public static <T> T run(Task<T> task) {
    try {
      Path file = Files.createTempFile(Build.JAR.resolveSibling("."), "task", ".ser");
      try {
        write(file, task);
        int status = await(file);
        if (status != 0) {
          throw new NotMeasured("its JVM exited with status " + status);
        }
        Object result = read(file);
        if (result instanceof RuntimeException failure) {
          throw failure;
        }
        return (T) result;
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int await(Path file) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", Build.JAR.toString(), FreshJvm.class.getName(), file.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
      output
          .lines()
          .filter(line -> !line.startsWith("WARNING: Using incubator modules"))
          .forEach(line -> Progress.say("%s", line));
    }
    return process.onExit().join().exitValue();
  }

  /** Replaces the task in a file with its result. */
  public static void main(String[] arguments) throws IOException {
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
    Path file = Path.of(arguments[0]);
    Object result;
    try {
      result = ((Task<?>) read(file)).get();
    } catch (RuntimeException failure) {
      result = failure;
    }
    write(file, result);
    System.exit(0);
  }

  private static void write(Path file, Object value) throws IOException {
    try (ObjectOutputStream out =
        new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeObject(value);
    }
  }

  private static Object read(Path file) throws IOException {
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
