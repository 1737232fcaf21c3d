package org.sojourn.bench;

import static org.sojourn.bench.Workloads.repeated;

import it.unimi.dsi.fastutil.doubles.DoubleHeapSemiIndirectPriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayQueue;
import org.agrona.collections.LongArrayQueue;
import org.sojourn.bench.Workloads.Work;
import org.sojourn.kernel.points.PointHeap;
import org.sojourn.kernel.points.PointQueue;
import org.sojourn.kernel.random.Randomness;

/** Our stores of points beside a library's. An operation takes one point out and puts one in. */
final class Containers {
  private static final int POINTS = 50;

  private Containers() {}

  static Work queue() {
    PointQueue queue = new PointQueue();
    IntStream.range(0, POINTS).forEach(k -> queue.add(k, k));
    return repeated(
        () -> {
          double time = queue.firstTime();
          queue.add(time + 1, queue.remove());
          return time;
        });
  }

  /** The same from Agrona's rings, which have none for doubles. */
  static Work agronaQueue() {
    LongArrayQueue times = new LongArrayQueue();
    IntArrayQueue components = new IntArrayQueue();
    IntStream.range(0, POINTS)
        .forEach(
            k -> {
              times.addLong(Double.doubleToRawLongBits(k));
              components.addInt(k);
            });
    return repeated(
        () -> {
          double time = Double.longBitsToDouble(times.pollLong());
          times.addLong(Double.doubleToRawLongBits(time + 1));
          components.addInt(components.pollInt());
          return time;
        });
  }

  static Work heap(Randomness random) {
    PointHeap heap = new PointHeap();
    IntStream.range(0, POINTS).forEach(k -> heap.add(random.exponential(), k));
    return repeated(
        () -> {
          double time = heap.time(0);
          heap.add(time + random.exponential(), heap.remove());
          return time;
        });
  }

  /** The same from fastutil, whose indices stand for the components. */
  static Work fastutilHeap(Randomness random) {
    double[] times = DoubleStream.generate(random::exponential).limit(POINTS).toArray();
    DoubleHeapSemiIndirectPriorityQueue heap = new DoubleHeapSemiIndirectPriorityQueue(times);
    IntStream.range(0, POINTS).forEach(heap::enqueue);
    return repeated(
        () -> {
          int point = heap.dequeue();
          double time = times[point];
          times[point] = time + random.exponential();
          heap.enqueue(point);
          return time;
        });
  }
}
