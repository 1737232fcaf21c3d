package org.sojourn.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Holds the JVM open after Ctrl-C or SIGTERM until the command has printed what it has. */
final class Interruption implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 60;

  private final AtomicBoolean requested = new AtomicBoolean();
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook;

  Interruption() {
    this(Interruption::waitForCommand);
  }

  /**
   * For a command whose work is on the disk as it goes. It ends at once, and says how to resume.
   */
  static Interruption ofResumable() {
    return new Interruption(
        unused -> System.err.println("sojourn: interrupted; the same command resumes"));
  }

  private Interruption(Consumer<Interruption> beforeEnd) {
    hook =
        new Thread(
            () -> {
              beforeEnd.accept(this);
              Runtime.getRuntime().halt(1);
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  boolean wasRequested() {
    return requested.get();
  }

  private void waitForCommand() {
    requested.set(true);
    try {
      finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      requested.set(true);
    }
  }
}
