package org.sojourn.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on a fixed set of threads, and passes on the first failure as it was thrown.
 * The caller is one of them, which spares each round a wait for a thread to wake.
 */
public final class Workers implements AutoCloseable {
  private static final String INTERRUPTED = "the run was interrupted";

  private final int threads;
  private final @Nullable ExecutorService pool;

  public Workers(int threads) {
    this.threads = threads;
    pool =
        threads == 1
            ? null
            : Executors.newFixedThreadPool(
                threads - 1,
                task -> {
                  Thread thread = new Thread(task, "sojourn-worker");
                  thread.setDaemon(true);
                  return thread;
                });
  }

  /** The results of tasks 0 to count − 1, in order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    if (Thread.currentThread().isInterrupted()) {
      throw new IllegalStateException(INTERRUPTED);
    }
    if (pool == null) {
      return IntStream.range(0, count).mapToObj(task).toList();
    }
    AtomicInteger next = new AtomicInteger();
    IntFunction<T> lastIfItFails =
        i -> {
          try {
            return task.apply(i);
          } catch (RuntimeException | Error e) {
            next.set(count);
            throw e;
          }
        };
    List<FutureTask<T>> futures =
        IntStream.range(0, count)
            .mapToObj(i -> new FutureTask<>(() -> lastIfItFails.apply(i)))
            .toList();
    Runnable work =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            futures.get(i).run();
          }
        };
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      pool.execute(work);
    }
    work.run();
    return results(futures);
  }

  /** Runs tasks 0 to count − 1. */
  public void forEach(int count, IntConsumer task) {
    map(
        count,
        index -> {
          task.accept(index);
          return index;
        });
  }

  private static <T> List<T> results(List<FutureTask<T>> futures) {
    List<T> results = new ArrayList<>();
    try {
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(INTERRUPTED, e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
  }
}
