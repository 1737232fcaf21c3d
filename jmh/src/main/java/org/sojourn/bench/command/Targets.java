package org.sojourn.bench.command;

import java.util.List;

/**
 * A speed target: one case's time for a jump or a visit, over another's. These are goals; the
 * comparison with a commit is what fails a build.
 */
record Targets(String over, String under, String goal) {
  static final List<Targets> ALL =
      List.of(
          new Targets("plain sk 100 1", "point sk 100 1", "at least 6"),
          new Targets("plain neural 100 1", "point neural 100 1", "at least 5"),
          new Targets("point sk 100 1", "floor sk 100 1", "at most 3"),
          new Targets("point sk 1000 1", "floor sk 1000 1", "at most 2"),
          new Targets("point sk 100 1 est", "point sk 100 1", "at most 1.6"),
          new Targets("point genes 4096 5 est", "floor genes 4096 5", "at most 4"),
          new Targets("threads1 sk 100 1", "threads2 sk 100 1", "at least 1.8"),
          new Targets("scan glass 10000 0.5 est", "walkers-scan glass 10000 0.5 est", "at least 8"),
          new Targets(
              "scan glass 1000000 0.5 est", "walkers-scan glass 1000000 0.5 est", "at least 6"),
          new Targets("scan sk 100 1 est", "walkers-scan sk 100 1 est", "at least 2.5"),
          new Targets("scan sk 1000 1 est", "walkers-scan sk 1000 1 est", "at least 3"),
          new Targets("scan neural 100 1 est", "walkers-scan neural 100 1 est", "aim 3"),
          new Targets("walkers-scan glass 10000 0.5 est", "lanes-floor glass 10000 0.5", ""),
          new Targets("walkers-scan sk 100 1 est", "lanes-floor sk 100 1", ""),
          new Targets(
              "walkers-scan glass 10000 0.5 est", "packed glass 10000 0.5 est", "at least 4"),
          new Targets("walkers-scan cube 4096 0.9 est", "packed cube 4096 0.9 est", "at least 3"),
          new Targets("ladder64 cube 4096 0.9", "packed-ladder cube 4096 0.9", "at least 3"),
          new Targets("packed glass 10000 0.5 est", "packed-floor glass 10000 0.5", ""),
          new Targets("ladder sk 100 2", "rungs sk 100 2", "at most 1.25"),
          new Targets("ladder glass 1024 1", "rungs glass 1024 1", "at most 1.25"));
}
