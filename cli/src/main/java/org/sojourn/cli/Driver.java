package org.sojourn.cli;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.formats.output.Checkpoint;
import org.sojourn.formats.output.Spool;
import org.sojourn.report.Progress;
import org.sojourn.run.Options;
import org.sojourn.run.Result;
import org.sojourn.run.Run;
import org.sojourn.target.Target;

/**
 * Takes a run to its end or to Ctrl-C, with its progress bar, its checkpoint and its spooled files.
 */
record Driver(List<Spool> spools, @Nullable Checkpoint checkpoint, Interruption interruption) {
  private static final long NANOS_BETWEEN_SAVES = 500_000_000;

  /** Saving takes at most about one part in this many of the time. */
  private static final int SAVE_SHARE = 10;

  /**
   * Returns the estimates, or null if the run was stopped during burn-in. They are printed before
   * any file is gathered, and even if a file fails on the way.
   */
  @Nullable Result run(Target target, Options options, Consumer<Result> print) {
    try (Run run = new Run(target, options.stopWhen(interruption::wasRequested))) {
      List<Checkpoint.Spooled> recorded =
          checkpoint != null && Files.exists(checkpoint.file())
              ? checkpoint.restore(run, spools)
              : null;
      boolean wasDone = run.isDone();
      List<Spool> open = new ArrayList<>();
      boolean keepParts = checkpoint != null;
      try {
        for (int k = 0; k < spools.size(); k++) {
          if (recorded == null || !(wasDone && spools.get(k).wasGathered(recorded.get(k)))) {
            spools.get(k).open(recorded == null ? null : recorded.get(k).parts());
            open.add(spools.get(k));
          }
        }
        Result result = finish(run, print);
        if (result != null) {
          open.forEach(Spool::gather);
        }
        if (checkpoint != null && run.isDone() && !open.isEmpty() && open.size() == spools.size()) {
          checkpoint.save(run, spools, true);
        }
        keepParts &= !run.isDone();
        return result;
      } finally {
        for (Spool spool : open) {
          spool.close(keepParts);
        }
      }
    } catch (Deadline.Passed beforeItBegan) {
      return null;
    }
  }

  private @Nullable Result finish(Run run, Consumer<Result> print) {
    try {
      if (!run.isDone()) {
        advance(run);
      }
    } catch (UncheckedIOException e) {
      if (run.hasResult()) {
        print.accept(run.result());
      }
      throw e;
    }
    Result result = run.hasResult() ? run.result() : null;
    if (result != null) {
      print.accept(result);
    }
    return result;
  }

  private void advance(Run run) {
    long nextSave = System.nanoTime() + NANOS_BETWEEN_SAVES;
    try (Progress progress = new Progress("sampling", (long) (1000 * run.progress()), 1000)) {
      boolean ending = false;
      while (!ending) {
        run.advance();
        progress.show((long) (1000 * run.progress()), run.hasResult() ? "" : "burn-in");
        ending = run.isDone() || interruption.wasRequested();
        long now = System.nanoTime();
        if (checkpoint != null && (ending || now - nextSave > 0)) {
          checkpoint.save(run, spools, false);
          nextSave = now + Math.max(NANOS_BETWEEN_SAVES, SAVE_SHARE * (System.nanoTime() - now));
        }
      }
    }
  }
}
