package org.sojourn.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.Deadline;
import org.sojourn.density.Checks;

/**
 * Runs numbered tasks on a fixed set of threads, and passes on the first failure as it was thrown.
 * The caller is one of them, which spares each round a wait for a thread to wake. A call returns or
 * throws only once all its tasks have ended.
 */
public final class Workers implements AutoCloseable {

  private static final int MOST_THREADS = 1024;

  private final int threads;
  private final @Nullable ExecutorService pool;

  private final List<Thread> helpers = new CopyOnWriteArrayList<>();
  private volatile boolean failed;

  /** How many threads to use, where a user allows so many. */
  public static int allowed(int threads) {
    return (int) Math.min(MOST_THREADS, Checks.whole("threads", threads, 1, Integer.MAX_VALUE));
  }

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
                  helpers.add(thread);
                  return thread;
                });
  }

  /** Whether a task of the present call has failed. A long task should then end early. */
  public boolean hasFailed() {
    return failed;
  }

  /** The results of tasks 0 to count − 1, in order. */
  public <T> List<T> map(int count, IntFunction<T> task) {
    Deadline.none().check();
    if (pool == null) {
      return IntStream.range(0, count).mapToObj(task).toList();
    }
    AtomicInteger next = new AtomicInteger();
    List<FutureTask<T>> futures =
        IntStream.range(0, count)
            .mapToObj(i -> new FutureTask<>(() -> lastIfItFails(task, i)))
            .toList();
    Runnable work =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            if (failed) {
              futures.get(i).cancel(false);
            }
            futures.get(i).run();
          }
        };
    failed = false;
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      pool.execute(work);
    }
    work.run();
    return results(futures);
  }

  private <T> T lastIfItFails(IntFunction<T> task, int index) {
    try {
      return task.apply(index);
    } catch (RuntimeException | Error e) {
      failed = true;
      throw e;
    }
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

  /** An interruption is passed on to the helpers, and the caller keeps it. */
  private <T> List<T> results(List<FutureTask<T>> futures) {
    List<T> results = new ArrayList<>();
    Throwable failure = null;
    boolean interrupted = false;
    for (int i = 0; i < futures.size(); ) {
      try {
        results.add(futures.get(i).get());
      } catch (InterruptedException e) {
        interrupted = true;
        helpers.forEach(Thread::interrupt);
        continue;
      } catch (ExecutionException e) {
        failure = failure == null ? e.getCause() : failure;
      } catch (CancellationException skipped) {
        // Another task has failed, and its failure is thrown.
      }
      i++;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
    return results;
  }

  /** Ends the helpers, which are idle by now, and waits until they have gone. */
  @Override
  public void close() {
    if (pool != null) {
      pool.shutdown();
    }
    boolean interrupted = Thread.interrupted();
    for (Thread helper : helpers) {
      try {
        helper.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
