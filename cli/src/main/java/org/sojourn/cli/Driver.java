package org.sojourn.cli;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
  private static final int SAVE_SHARE = 20;

  /** The estimates, or null if the run was stopped during burn-in. */
  @Nullable Result run(Target target, Options options) {
    try (Run run = new Run(target, options)) {
      long[][] lengths =
          checkpoint != null && Files.exists(checkpoint.file())
              ? checkpoint.restore(run, spools)
              : null;
      boolean wasDone = run.isDone();
      List<Spool> open = new ArrayList<>();
      boolean keepParts = checkpoint != null;
      try {
        for (int k = 0; k < spools.size(); k++) {
          if (!(wasDone && spools.get(k).wasGathered())) {
            spools.get(k).open(lengths == null ? null : lengths[k]);
            open.add(spools.get(k));
          }
        }
        if (!wasDone) {
          advance(run);
        }
        if (!run.hasResult()) {
          return null;
        }
        open.forEach(Spool::gather);
        keepParts &= !run.isDone();
        return run.result();
      } finally {
        for (Spool spool : open) {
          spool.close(keepParts);
        }
      }
    }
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
          checkpoint.save(run, spools);
          nextSave = now + Math.max(NANOS_BETWEEN_SAVES, SAVE_SHARE * (System.nanoTime() - now));
        }
      }
    }
  }
}
