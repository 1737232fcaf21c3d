package org.sojourn.report;

import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar with the time remaining, on standard error if that is a terminal, or as a line
 * each second for a program that asks. Threads may share it.
 */
public final class Progress implements AutoCloseable {
  private static final long NANOS_BETWEEN_LINES = 1_000_000_000;

  private final @Nullable ProgressBar bar;
  private final boolean inLines = "lines".equals(System.getProperty("sojourn.progress"));
  private final String task;
  private final long total;
  private long nextLine = System.nanoTime() + 2 * NANOS_BETWEEN_LINES;

  /** Starts at {@code done} of {@code total}; a total of −1 is unknown. */
  public Progress(String task, long done, long total) {
    this.task = task;
    this.total = total;
    // Java cannot ask about standard error alone, so the launcher does.
    bar =
        Boolean.getBoolean("sojourn.terminal")
            ? new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .startsFrom(done, Duration.ZERO)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .clearDisplayOnFinish()
                .setConsumer(new ConsoleProgressBarConsumer(System.err, 79))
                .build()
            : null;
  }

  public synchronized void show(long done, String detail) {
    if (inLines && System.nanoTime() - nextLine > 0) {
      nextLine = System.nanoTime() + NANOS_BETWEEN_LINES;
      System.err.println(
          "progress: "
              + task
              + " "
              + (total > 0 ? 100 * done / total + "%" : "step " + done)
              + " "
              + detail);
    }
    if (bar != null) {
      bar.stepTo(done).setExtraMessage(detail);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
