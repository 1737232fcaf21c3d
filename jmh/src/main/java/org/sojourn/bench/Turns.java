package org.sojourn.bench;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A benchmark's side of taking turns with another JVM. Other work on the machine changes its speed
 * twofold from one second to the next, but hardly between two short turns on one core.
 */
public final class Turns {
  /** Set by the gate, which grants each turn with a byte on standard input. */
  public static final String PROPERTY = "sojourn.bench.turns";

  /** On standard output, asks for a turn and ends the one before. */
  public static final int REQUEST = 5;

  private static final FileOutputStream OUT = new FileOutputStream(FileDescriptor.out);

  private Turns() {}

  public static void await() throws IOException {
    if (Boolean.getBoolean(PROPERTY)) {
      OUT.write(REQUEST);
      System.in.read();
    }
  }

  /** Moves this thread to the core that the other JVM picks too, where Linux's taskset allows. */
  public static void shareCore() {
    if (!Boolean.getBoolean(PROPERTY)) {
      return;
    }
    try {
      Path thread = Path.of("/proc/thread-self").toRealPath();
      Matcher last =
          Pattern.compile("(?m)^Cpus_allowed_list:.*?(\\d+)$")
              .matcher(Files.readString(thread.resolve("status")));
      if (last.find()) {
        new ProcessBuilder("taskset", "-pc", last.group(1), thread.getFileName().toString())
            .start()
            .onExit()
            .join();
      }
    } catch (IOException e) {
      System.err.println("The turns may fall on different cores: " + e.getMessage());
    }
  }
}
