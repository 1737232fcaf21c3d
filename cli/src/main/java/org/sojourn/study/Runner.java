package org.sojourn.study;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.sojourn.InputException;
import org.sojourn.engine.Workers;
import org.sojourn.report.Progress;
import org.sojourn.run.Sojourn;
import org.sojourn.target.Target;

/** Runs a shard's missing runs. */
public final class Runner {
  private Runner() {}

  public static void run(Design design, StudyFolder folder, Shard shard, int threads) {
    // First runs first: a partial study then covers every cell, and the time remaining is steady.
    List<Task> tasks =
        folder.missing().stream()
            .filter(k -> Shard.indexOf(k, shard.count()) == shard.index())
            .map(design.tasks::get)
            .sorted(Comparator.comparingInt(Task::run).thenComparingLong(task -> task.seed(0)))
            .toList();
    AtomicLong done = new AtomicLong();
    try (Workers workers = new Workers(threads);
        Progress progress = new Progress("study", 0, tasks.size())) {
      workers.map(
          tasks.size(),
          k -> {
            folder.save(tasks.get(k), outcome(design, folder.digest, tasks.get(k)));
            progress.show(done.incrementAndGet(), "");
            return k;
          });
    }
  }

  private static Outcome outcome(Design design, String digest, Task task) {
    Target target = design.target(task.cell());
    try {
      return Outcome.of(digest, Sojourn.sample(target, design.options(task, target.size())));
    } catch (InputException e) {
      return Outcome.refused(digest, String.valueOf(e.getMessage()));
    }
  }
}
