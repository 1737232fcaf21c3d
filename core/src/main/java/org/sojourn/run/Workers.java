package org.sojourn.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Internal;

/**
 * Runs numbered tasks on a fixed set of threads, and passes on the first failure as it was thrown.
 */
@Internal
public final class Workers implements AutoCloseable {
  private final @Nullable ExecutorService pool;

  public Workers(int threads) {
    pool =
        threads == 1
            ? null
            : Executors.newFixedThreadPool(
                threads,
                task -> {
                  Thread thread = new Thread(task, "sojourn-worker");
                  thread.setDaemon(true);
                  return thread;
                });
  }

  /** The results of tasks 0 to count − 1, in order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    if (pool == null) {
      return IntStream.range(0, count).mapToObj(task).toList();
    }
    List<Future<T>> futures =
        IntStream.range(0, count).mapToObj(i -> pool.submit(() -> task.apply(i))).toList();
    List<T> results = new ArrayList<>();
    try {
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while waiting for the chains", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    } finally {
      futures.forEach(future -> future.cancel(false));
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
  }
}
