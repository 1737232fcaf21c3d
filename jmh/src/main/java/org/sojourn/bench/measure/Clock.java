package org.sojourn.bench.measure;

import com.sun.management.ThreadMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** What the present thread has cost so far. Time given to other programs is left out. */
final class Clock {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans();

  static {
    THREADS.setThreadContentionMonitoringEnabled(true);
  }

  private Clock() {}

  /**
   * Its CPU time, and the time for which it slept, waited for a thread or a process, or was stopped
   * to collect garbage.
   */
  static long nanos() {
    long millis = THREADS.getThreadInfo(Thread.currentThread().getId()).getWaitedTime();
    for (GarbageCollectorMXBean collector : COLLECTORS) {
      millis += collector.getCollectionTime();
    }
    return THREADS.getCurrentThreadCpuTime() + millis * 1_000_000;
  }

  static long allocatedBytes() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }
}
