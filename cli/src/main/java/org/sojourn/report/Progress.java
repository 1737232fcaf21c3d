package org.sojourn.report;

import java.time.Duration;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar with the time remaining, on standard error if that is a terminal. Threads may
 * share it.
 */
public final class Progress implements AutoCloseable {
  private final @Nullable ProgressBar bar;

  /** Starts at {@code done} of {@code total}; a total of −1 is unknown. */
  public Progress(String task, long done, long total) {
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

  public void show(long done, String detail) {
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
